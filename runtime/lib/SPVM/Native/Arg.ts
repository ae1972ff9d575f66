import { doubleToLong, type ParameterInfo } from "#runtime";
import type { VariableHandle } from "../../support/reflection";

export { get_basic_type, get_index, get_type_dimension, get_type_flag } from "../../support/reflected-variables";

type Arg = VariableHandle<ParameterInfo>;

export function is_optional({ pointer }: Arg): number {
  return pointer.info.defaultValue === undefined ? 0 : 1;
}

export function _default_fraction({ pointer }: Arg): number {
  return Number(pointer.info.defaultValue ?? 0);
}

export function _default_integer(arg: Arg): bigint {
  const { type, defaultValue } = arg.pointer.info;
  return type === "long" ? BigInt(defaultValue ?? 0) : doubleToLong(_default_fraction(arg));
}
