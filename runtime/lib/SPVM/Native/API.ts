import { copyString, type ObjectArray, objectArrayOf, type Runtime, setClassVar, type Str, STRING_ARRAY, type Value } from "#runtime";
import { type CallStack, defined, type Handle, handleOf, placeOf, runOn } from "../../support/reflection";

export { get_exception, set_exception } from "../../support/reflection";

function create(env: Handle<Runtime> | null, stack: Handle<CallStack> | null): Handle<CallStack> {
  return handleOf("Native::API", placeOf(env, stack));
}
export { create as new };

function setCommandInfo({ pointer }: Handle<CallStack>, name: string, value: Value): void {
  setClassVar(pointer.runtime.basicType("CommandInfo"), name, value);
}

export function set_command_info_program_name(api: Handle<CallStack>, name: Str | null): void {
  setCommandInfo(api, "$PROGRAM_NAME", copyString(defined(name, "the name of the program")));
}

export function set_command_info_argv(api: Handle<CallStack>, argv: ObjectArray<Str> | null): void {
  setCommandInfo(api, "$ARGV", objectArrayOf(STRING_ARRAY, defined(argv, "the array of arguments").elements().map(copyString)));
}

export function set_command_info_basetime(api: Handle<CallStack>, time: bigint): void {
  setCommandInfo(api, "$BASETIME", time);
}

export function call_init_methods({ pointer }: Handle<CallStack>): void {
  runOn(pointer, () => pointer.runtime.initialize());
}

export function destroy_class_vars({ pointer }: Handle<CallStack>): void {
  runOn(pointer, () => pointer.runtime.releaseClassVars());
}
