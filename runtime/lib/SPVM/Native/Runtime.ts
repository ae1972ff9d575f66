import { fail, type Runtime, type RuntimeCompiler, type Str } from "#runtime";
import { type Handle, handleOf, typeHandle, type TypeHandle, typeNamed, UNKNOWN } from "../../support/reflection";

export function get_basic_types_length({ pointer }: Handle<Runtime>): number {
  return pointer.basicTypes.length;
}

export function _find({ pointer: runtime }: Handle<Runtime>, id: number): TypeHandle | null {
  const type = id === UNKNOWN.id ? UNKNOWN : runtime.basicTypes[id];
  return type === undefined ? null : typeHandle(runtime, type);
}

export function get_basic_type_by_id(runtime: Handle<Runtime>, id: number): TypeHandle {
  return _find(runtime, id) ?? fail(`no basic type has the ID ${id}`);
}

export function get_basic_type_by_name({ pointer: runtime }: Handle<Runtime>, name: Str | null): TypeHandle {
  return typeHandle(runtime, name?.toText() === UNKNOWN.name ? UNKNOWN : typeNamed(runtime, name));
}

export function get_compiler({ pointer: { host } }: Handle<Runtime>): Handle<RuntimeCompiler> {
  return handleOf("Native::Compiler", host.compiler?.() ?? fail("this program was built without the compiler", "Error::NotSupported"));
}

export function get_env({ pointer }: Handle<Runtime>): Handle<Runtime> {
  return handleOf("Native::Env", pointer);
}
