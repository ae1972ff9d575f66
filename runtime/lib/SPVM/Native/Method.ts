import { fail, type MethodInfo, Str } from "#runtime";
import {
  absoluteName, type Handle, handleOf, type MethodHandle, parametersOf, typeFlag, typeHandle, type TypeHandle, type VariableHandle,
} from "../../support/reflection";

export { get_current_basic_type, get_index, get_name } from "../../support/reflected-variables";

export function get_return_basic_type({ pointer: { runtime, info } }: MethodHandle): TypeHandle {
  return typeHandle(runtime, runtime.type(info.returnType).basic);
}

export function get_return_type_dimension({ pointer: { runtime, info } }: MethodHandle): number {
  return runtime.type(info.returnType).dimension;
}

export function get_return_type_flag({ pointer }: MethodHandle): number {
  return typeFlag(pointer.info.returnType);
}

export function get_args_length({ pointer }: MethodHandle): number {
  return parametersOf(pointer).length;
}

export function get_required_args_length({ pointer }: MethodHandle): number {
  return parametersOf(pointer).filter(({ defaultValue }) => defaultValue === undefined).length;
}

export function get_arg_by_index({ pointer }: MethodHandle, index: number): VariableHandle {
  const parameters = parametersOf(pointer);
  const info = parameters[index] ?? fail(`${absoluteName(pointer)} has no argument at index ${index}: it has ${parameters.length}`);
  return handleOf("Native::Arg", { ...pointer, index, info });
}

export function get_args_signature({ pointer }: MethodHandle): Str {
  return new Str(pointer.info.parameters.map(({ type }) => type.replace("...", "[]")).join(","));
}

export function is_class_method({ pointer }: MethodHandle): number {
  return pointer.info.static ? 1 : 0;
}

export function is_anon({ pointer }: MethodHandle): number {
  return pointer.info.name === "" ? 1 : 0;
}

export function is_native({ pointer }: MethodHandle): number {
  return pointer.info.native ? 1 : 0;
}

export function is_precompile({ pointer }: MethodHandle): number {
  return pointer.info.precompile ? 1 : 0;
}

export function is_enum({ pointer }: MethodHandle): number {
  return pointer.info.enum ? 1 : 0;
}

export function get_native_address({ pointer: { type, info } }: MethodHandle): Handle<unknown> {
  return handleOf("Address", info.native && type.methods.get(info.name));
}

const precompileFallbacks = new WeakMap<MethodInfo, number>();

export function is_precompile_fallback({ pointer }: MethodHandle): number {
  return precompileFallbacks.get(pointer.info) ?? 0;
}

export function set_is_precompile_fallback({ pointer }: MethodHandle, flag: number): void {
  precompileFallbacks.set(pointer.info, flag);
}
