// The native API for calls, exceptions, scopes, output and the running program.
import {
  type BasicType, caller, currentRuntime, encodeUtf8, ERROR_ID, exception, fail, formatFrames, type Frame, release, setClassVar, type SpvmObject,
  state, Str, type Value, warningText, writeStderr, writeStdout,
} from "#runtime";
import { type Api, contentsOf, stringOrNull } from "./api-objects";
import { type Address, newEpoch, placeInC } from "./bridge";
import { callFromC } from "./calls";
import { framesWithPushed, pushedPlaces, report, reported, statusOf } from "./failures";
import { positionOf, readPointer } from "./frames";
import { adopt, borrow, type Held, hold, keep, leaveScope, letGo, mortal, objectAt, referenceCount } from "./handles";
import { findType, given, instanceMethodOf, type Method, methodTable, typeNamed } from "./members";

type Maybe = Held | null;

function findMethod(className: string, name: string, isStatic?: boolean): Method | undefined {
  const type = findType(className);
  const method = type && methodTable(type).get(name);
  return isStatic === undefined || isStatic === (method?.info.static ?? false) ? method : undefined;
}

function methodNamed(className: string, name: string, isStatic: boolean): Method {
  return findMethod(className, name, isStatic) ?? fail(`${typeNamed(className).name} has no ${isStatic ? "class" : "instance"} method "${name}"`);
}

function callOnInvocant(stack: Address, name: string, width: number, isMortal: boolean): void {
  const invocant = objectAt(readPointer(positionOf(stack))) ?? fail(`cannot call the method "${name}" on NULL`);
  callFromC(instanceMethodOf(invocant, name) ?? fail(`${invocant.type.name} has no instance method "${name}"`), stack, width, isMortal);
}

function callingMethod(isMortal: boolean): (stack: Address, method: Method | null, width: number) => number {
  return (stack, method, width) => statusOf(() => callFromC(given(method, "the method"), stack, width, isMortal));
}

function callingInvocant(isMortal: boolean): (stack: Address, name: string, width: number) => number {
  return (stack, name, width) => statusOf(() => callOnInvocant(stack, name, width, isMortal));
}

/** Where the library already has a function, that one is used. The compiler keeps those that a C source mentions. */
function callFn(name: string, ...values: unknown[]): unknown {
  const method = currentRuntime().findBasicType("Fn")?.methods.get(name);
  return method ? method(...values) : fail("the program was compiled without this function, since no C source of a native class mentions it");
}

function textOf(object: Maybe): string {
  return stringOrNull(object)?.toText() ?? "";
}

function withTrace(message: Maybe, frames: Frame[], start: number, end = -1): Str {
  const kept = frames.toReversed().slice(Math.max(start - 1, 0), end < 0 ? undefined : end + 1).toReversed();
  return new Str(`${textOf(message)}\n${formatFrames(kept)}`.slice(0, -1));
}

function warn(object: Maybe): void {
  writeStderr(`${warningText(object)}\n${formatFrames(placeInC())}\n`);
}

function methodAt(level: number): Method | undefined {
  const frames = framesWithPushed().filter(({ method }) => method.includes("#"));
  const [className, name] = (frames[level] ?? fail(`the level must be from 0 to ${frames.length - 1}, but it is ${level}`)).method.split("#");
  return findMethod(encodeUtf8(className), name);
}

function settingCommandInfo(name: string, typeName: string): (value: Value) => number {
  return (value) => statusOf(() => {
    if (typeof value === "object" && value?.type.name !== typeName) fail(`${name} must be ${typeName}, but it is ${value?.type.name ?? "NULL"}`);
    setClassVar(typeNamed("CommandInfo"), name, typeof value === "object" ? keep(value, true) : value);
  });
}

function releasingClassVars(onlyCaches: boolean): () => void {
  return () => {
    currentRuntime().releaseClassVars(onlyCaches);
    newEpoch();
  };
}

export const programMakers: Api = {
  caller,
  longmess: (message: Maybe, start: number, end: number) => withTrace(message, framesWithPushed(), start, end),
  build_exception_message: (start: number) => withTrace(state.error, reported()?.frames ?? framesWithPushed(), start),
  dump_object_internal(object: Maybe) {
    const text = callFn("dump_object_internal", object) as SpvmObject;
    release(text);
    return text;
  },
};

export const programFunctions: Api = {
  get_basic_type: findType,
  get_basic_type_by_name: typeNamed,
  get_basic_type_by_id: (id: number) => currentRuntime().basicTypes[id],
  get_basic_type_id: (name: string) => findType(name)?.id ?? -1,
  get_basic_type_id_by_name: (name: string) => typeNamed(name).id,
  get_version_string: (type: BasicType) => given(type, "the basic type").info?.version,
  get_version_number: (type: BasicType) => Number(given(type, "the basic type").info?.version?.replaceAll("_", "") ?? -1),
  get_basic_type_name_in_version_from: (type: BasicType) => given(type, "the basic type").info?.versionFrom,

  get_method: findMethod,
  get_class_method: (className: string, name: string) => findMethod(className, name, true),
  get_instance_method_static: (className: string, name: string) => findMethod(className, name, false),
  get_instance_method: (object: Maybe, name: string) => instanceMethodOf(given(object, "the invocant"), name),
  call_method: callingMethod(true),
  call_method_no_mortal: callingMethod(false),
  call_method_no_mortal_no_check_args: callingMethod(false),
  call_instance_method: callingInvocant(true),
  call_instance_method_no_mortal: callingInvocant(false),
  call_instance_method_no_mortal_less_check_args: callingInvocant(false),
  call_instance_method_by_name: (stack: Address, name: string, width: number) => callOnInvocant(stack, name, width, true),
  call_class_method_by_name: (stack: Address, className: string, name: string, width: number) =>
    callFromC(methodNamed(className, name, true), stack, width, true),
  call_instance_method_static_by_name: (stack: Address, className: string, name: string, width: number) =>
    callFromC(methodNamed(className, name, false), stack, width, true),
  check_bootstrap_method: (className: string) => statusOf(() => {
    const { args, info } = methodNamed(className, "main", true);
    if (args.length > 0 || info.returnType !== "void") fail(`${className}#main must be void and without parameters`);
  }),

  die: (message: string) => report(exception(new Str(message), ERROR_ID)),
  die_with_string: (message: Maybe) => report(exception(keep(stringOrNull(message), false), ERROR_ID)),
  get_exception: () => state.error,
  get_exception_chars: () => borrow(state.error) && contentsOf(state.error),
  set_exception(message: Maybe) {
    state.error = keep(stringOrNull(message), false);
  },
  print_exception_to_stderr: () => writeStderr(`[An exception is converted to a warning]\n${textOf(state.error)}\n`),
  push_caller_stack: () => pushedPlaces.push(...placeInC()),
  pop_caller_stack: () => pushedPlaces.pop(),
  get_call_depth: () => framesWithPushed().length - 1,
  get_current_method: methodAt,

  leave_scope: leaveScope,
  push_mortal: (object: Maybe) => void mortal(object),
  "api->internal->get_ref_count": (object: Maybe) => referenceCount(given(object, "the object")),
  "api->internal->inc_ref_count": hold,
  "api->internal->dec_ref_count": (object: Maybe) => letGo(adopt(object)),

  print: (string: Maybe) => writeStdout(textOf(string)),
  say: (string: Maybe) => writeStdout(`${textOf(string)}\n`),
  print_stderr: (string: Maybe) => writeStderr(textOf(string)),
  say_stderr: (string: Maybe) => writeStderr(`${textOf(string)}\n`),
  warn,
  diag: warn,

  get_seed: () => callFn("get_seed"),
  set_seed: (seed: number) => callFn("set_seed", seed),
  seed_initialized: () => callFn("seed_initialized"),
  set_command_info_program_name: settingCommandInfo("$PROGRAM_NAME", "string"),
  set_command_info_argv: settingCommandInfo("$ARGV", "string[]"),
  set_command_info_basetime: settingCommandInfo("$BASETIME", "long"),
  set_command_info_warning: settingCommandInfo("$WARNING", "int"),
  call_init_methods: () => statusOf(() => currentRuntime().initialize()),
  destroy_class_vars: releasingClassVars(false),
  destroy_cache_class_vars: releasingClassVars(true),
};
