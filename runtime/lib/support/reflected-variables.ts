// The native methods that Native::Field, Native::ClassVar, Native::Arg and Native::Method have in common.
import { Str } from "#runtime";
import { type Handle, type Member, typeFlag, typeHandle, type TypeHandle, type VariableHandle } from "./reflection";

type MemberHandle = Handle<Member<{ name: string }>>;

export function get_index({ pointer }: MemberHandle): number {
  return pointer.index;
}

export function get_name({ pointer }: MemberHandle): Str {
  return new Str(pointer.info.name);
}

export function get_basic_type({ pointer: { runtime, info } }: VariableHandle): TypeHandle {
  return typeHandle(runtime, runtime.type(info.type).basic);
}

export function get_type_dimension({ pointer: { runtime, info } }: VariableHandle): number {
  return runtime.type(info.type).dimension;
}

export function get_type_flag({ pointer }: VariableHandle): number {
  return typeFlag(pointer.info.type);
}

export function get_current_basic_type({ pointer: { runtime, type } }: MemberHandle): TypeHandle {
  return typeHandle(runtime, type);
}
