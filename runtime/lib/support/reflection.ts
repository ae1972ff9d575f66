// What the objects of the Native classes stand for. Each keeps one of these in its `pointer`.
import {
  BasicType, type ClassVarInfo, currentRuntime, fail, type FieldInfo, type Instance, type MethodInfo, type ParameterInfo, type Runtime,
  state, Str, STRING, switchRuntime, type TypeName,
} from "#runtime";

export interface Handle<T> extends Instance {
  pointer: T;
}

export interface ReflectedType {
  runtime: Runtime;
  type: BasicType;
}

/** A field, class variable, method or argument. `type` is the class that has it. */
export interface Member<Info> extends ReflectedType {
  index: number;
  info: Info;
}

export type TypeHandle = Handle<ReflectedType>;
export type MethodHandle = Handle<Member<MethodInfo>>;
export type VariableHandle<Info = FieldInfo | ClassVarInfo | ParameterInfo> = Handle<Member<Info>>;

/** All its strings are byte text. */
export interface ClassFile extends Record<"className" | "file" | "directory" | "relativeFile" | "content", string | null> {
  contentLength: number;
}

/** Calls all run on JavaScript's one stack, so a Native::Stack only has its own `$@`. */
export interface CallStack {
  runtime: Runtime;
  exception: { error: Str | null };
}

/** The runtime of `env` with the `$@` of `stack`. Undef stands for the current one. */
export function placeOf(env: Handle<Runtime> | null, stack: Handle<CallStack> | null): CallStack {
  return { runtime: env?.pointer ?? currentRuntime(), exception: stack?.pointer.exception ?? state };
}

export function get_exception({ pointer }: Handle<CallStack>): Str | null {
  return pointer.exception.error;
}

export function set_exception({ pointer }: Handle<CallStack>, message: Str | null): void {
  pointer.exception.error = message;
}

/** Runs `action` with the stack's runtime as the current one, and with its `$@`. */
export function runOn<T>({ runtime, exception }: CallStack, action: () => T): T {
  const previous = switchRuntime(runtime);
  const callersError = state.error;
  state.error = exception.error;
  try {
    return action();
  } finally {
    if (exception !== state) [exception.error, state.error] = [state.error, callersError];
    switchRuntime(previous);
  }
}

export function handleOf<T>(className: string, pointer: T): Handle<T> {
  const handle = currentRuntime().instantiate<Handle<T>>(className);
  handle.pointer = pointer;
  return handle;
}

export function typeHandle(runtime: Runtime, type: BasicType): TypeHandle {
  return handleOf("Native::BasicType", { runtime, type });
}

export function defined<T>(value: T | null, description: string): T {
  return value ?? fail(`${description} must not be undef`);
}

export function stringOrUndef(unicode: string | undefined): Str | null {
  return unicode === undefined ? null : Str.fromUnicode(unicode);
}

export function typeNamed(runtime: Runtime, name: Str | null): BasicType {
  return runtime.basicType(defined(name, "the name of a class").toText());
}

/** Stands for the basic type ID 0. */
export const UNKNOWN = new BasicType(0, "unknown", "undef");

const BLOCK_NAMES = ["INIT", "END"];
const STRING_METHODS: MethodInfo[] = [{ name: "to_string", access: "public", returnType: "string", parameters: [] }];
const sortedMethods = new WeakMap<object, MethodInfo[]>();

/** The methods that a type itself defines, sorted by name. Every class has INIT and END, even if it wrote none. */
export function methodsOf(type: BasicType): MethodInfo[] {
  if (type.info === null) return type === STRING ? STRING_METHODS : [];
  let methods = sortedMethods.get(type.info);
  if (methods === undefined) {
    const blocks = BLOCK_NAMES.map((name): MethodInfo => ({ name, access: "public", returnType: "void", parameters: [], static: true }));
    const written = (type.info.methods ?? []).filter(({ name }) => !BLOCK_NAMES.includes(name));
    methods = [...blocks, ...written].sort((a, b) => (a.name < b.name ? -1 : 1));
    sortedMethods.set(type.info, methods);
  }
  return methods;
}

/** The parameters of a method, the invocant included. */
export function parametersOf({ type, info }: Member<MethodInfo>): ParameterInfo[] {
  return info.static ? info.parameters : [{ name: "$self", type: type.name }, ...info.parameters];
}

export function absoluteName({ type, info }: Member<MethodInfo>): string {
  return `${type.name}#${info.name}`;
}

/** The bits of a type flag. */
const [REFERENCE, MUTABLE, VARIABLE_LENGTH] = [1, 2, 4];

export function typeFlag(name: TypeName): number {
  if (name.endsWith("*")) return REFERENCE;
  if (name.endsWith("...")) return VARIABLE_LENGTH;
  return name.startsWith("mutable ") ? MUTABLE : 0;
}

/** Folders that hold classes without being named SPVM, as `require` of a file makes. They stand for themselves. */
const bareFolders = new Set<string>();

/** A search directory as programs and `-I` name it, from the folder within it that the compiler searches. */
export function toSearchDirectory(folder: string): string {
  if (folder === "SPVM") return ".";
  if (/[\\/]SPVM$/.test(folder)) return folder.slice(0, -"/SPVM".length);
  bareFolders.add(folder);
  return folder;
}

export function toClassFolder(searchDirectory: string): string {
  return bareFolders.has(searchDirectory) ? searchDirectory : `${searchDirectory}/SPVM`;
}

export function searchDirectoryOf({ info }: BasicType): string | undefined {
  return info?.directory && toSearchDirectory(info.directory);
}

/** The path of a class's source within its search directory. */
export function relativeFile({ info }: BasicType): string | undefined {
  if (info === null) return undefined;
  return info.directory === undefined ? info.file : `SPVM/${(info.outmost ?? info.name).replaceAll("::", "/")}.spvm`;
}
