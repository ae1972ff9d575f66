// Fn's methods that take an array of any type, or a string in its place, and those for options.
import {
  type AnyArray, castToString, copyString, enableOptions, fail, newObjectArray, NumberArray, OBJECT_ARRAY, ObjectArray, objectArrayOf,
  type SpvmObject, Str, STRING_ARRAY,
} from "#runtime";
import { anyArray, repeatArray, sliceArray, swapElements } from "./array-copies";
import { checkRange, defined, quoted, textOf } from "./checks";
import { repeat_string } from "./fn-text";

const POINTER_SIZE = 8;

function sequence(object: SpvmObject | null, name: string): AnyArray | Str {
  if (object instanceof Str || object instanceof NumberArray || object instanceof ObjectArray) return object;
  return fail(`${name} must be an array or a string, but it is ${defined(object, name).type.name}`);
}

export function is_array(object: SpvmObject | null): number {
  return object !== null && object.type.dimension > 0 ? 1 : 0;
}

export function is_object_array(object: SpvmObject | null): number {
  return object instanceof ObjectArray ? 1 : 0;
}

export function is_string_array(object: SpvmObject | null): number {
  return object?.type === STRING_ARRAY ? 1 : 0;
}

export function is_any_numeric_array(object: SpvmObject | null): number {
  return object instanceof NumberArray ? 1 : 0;
}

export function is_numeric_array(object: SpvmObject | null): number {
  return object instanceof NumberArray && object.type.basic.category === "numeric" ? 1 : 0;
}

export function is_mulnum_array(object: SpvmObject | null): number {
  return object instanceof NumberArray && object.type.basic.category === "mulnum" ? 1 : 0;
}

export function array_length(array: SpvmObject | null): number {
  return anyArray(array, "$array").length;
}

export function length(object: SpvmObject | null): number {
  return sequence(object, "$array_or_string").length;
}

export function get_elem_size(object: SpvmObject | null): number {
  const array = anyArray(object, "$array");
  return array instanceof NumberArray ? array.store.BYTES_PER_ELEMENT * array.type.basic.width : POINTER_SIZE;
}

export function get_elem_or_char_size(object: SpvmObject | null): number {
  return sequence(object, "$array_or_string") instanceof Str ? 1 : get_elem_size(object);
}

export function get_elem_type_name(array: SpvmObject | null): Str {
  return new Str(anyArray(array, "$array").type.name.slice(0, -"[]".length));
}

export function copy_without_cloning(object: SpvmObject | null, shallow: number): SpvmObject | null {
  if (object === null) return null;
  const source = sequence(object, "$array_or_string");
  if (source instanceof Str) return copyString(source);
  if (shallow || source.type !== STRING_ARRAY) return sliceArray(source, 0, source.length);
  return objectArrayOf(STRING_ARRAY, (source as ObjectArray<Str>).elements().map(copyString));
}

export function new_array_like(array: ObjectArray, length: number): ObjectArray {
  return newObjectArray(array.type, length);
}

export function reverse_inplace(object: SpvmObject | null): void {
  const target = sequence(object, "$array_or_string");
  // oxlint-disable-next-line no-array-reverse -- in place is the point
  if (target instanceof Str) target.writeBytes().reverse();
  else for (let low = 0, high = target.length - 1; low < high; low++, high--) swapElements(target, low, high);
}

export function slice(object: SpvmObject | null, offset: number, length: number): AnyArray {
  const array = anyArray(object, "$array");
  checkRange(offset, length, array.length, "$array");
  return sliceArray(array, offset, length);
}

export function repeat(object: SpvmObject | null, count: number): SpvmObject {
  const source = sequence(object, "$string_or_array");
  return source instanceof Str ? repeat_string(source, count) : repeatArray(source, count);
}

function pairsOf(options: ObjectArray | null, name: string): (SpvmObject | null)[] {
  if (options === null) return [];
  if (options.length % 2 !== 0) fail(`${name} must hold pairs of a name and a value, but its length is ${options.length}`);
  return options.elements();
}

export function merge_options(options1: ObjectArray | null, options2: ObjectArray | null): ObjectArray {
  return enableOptions(objectArrayOf(OBJECT_ARRAY, pairsOf(options1, "$options1").concat(pairsOf(options2, "$options2"))));
}

export function check_option_names(options: ObjectArray | null, available: ObjectArray<Str> | null): void {
  if (options === null || options.length === 0) return;
  const names = defined(available, "$available_option_names").elements().map((name) => name?.toText());
  for (let i = 0; i < options.length; i += 2) {
    const name = textOf(castToString(options.data[i]), "the name of an option");
    if (!names.includes(name)) fail(`unknown option ${quoted(name)}; the options are: ${names.join(", ") || "(none)"}`);
  }
}
