import {
  addressText, type AnyArray, type Box, BOX_NAMES, copyString, currentRuntime, fail, newArray, newNumberArray, newObjectArray, NumberArray,
  type Numeric, OBJECT_ARRAY, ObjectArray, objectArrayOf, type Ref, type SpvmObject, Str, STRING_ARRAY, textOrNull, type Type,
} from "#runtime";
import { anyArray, moveElements, moveNumbers, moveObjects, repeatArray, sliceArray, swapElements } from "../support/array-copies";
import { checkRange, defined, notNegative, rangeLength } from "../support/checks";
import { crand } from "../support/random";

function numbersOf(object: SpvmObject | null): NumberArray {
  if (object instanceof NumberArray) return object;
  return fail(`$array must be an array of numbers or of multi-numeric values, but it is ${defined(object, "$array").type.name}`);
}

function copy(source: AnyArray | null, offset: number, length: number): AnyArray {
  const array = defined(source, "$array");
  return sliceArray(array, offset, rangeLength(offset, length, array.length, "$array"));
}

export function copy_any_numeric(array: SpvmObject | null, offset: number, length: number): AnyArray {
  return copy(numbersOf(array), offset, length);
}

export function copy_string(source: ObjectArray<Str> | null, offset: number, length: number): ObjectArray {
  const array = defined(source, "$array");
  const end = offset + rangeLength(offset, length, array.length, "$array");
  return objectArrayOf(STRING_ARRAY, array.data.slice(offset, end).map(copyString));
}

export function copy_object_address_with_proto(source: ObjectArray | null, proto: ObjectArray | null, offset: number, length: number): ObjectArray {
  const array = defined(source, "$array");
  const result = newObjectArray(defined(proto, "$proto").type, rangeLength(offset, length, array.length, "$array"));
  moveObjects(result, 0, array, offset, result.length);
  return result;
}

export function have_one_type(array1: SpvmObject, array2: SpvmObject): number {
  return anyArray(array1, "$array1").type === anyArray(array2, "$array2").type ? 1 : 0;
}

function equalNumbers(array1: NumberArray | null, array2: NumberArray | null): number {
  if (array1 === null || array2 === null) return array1 === array2 ? 1 : 0;
  if (array1.length !== array2.length) return 0;
  const left = array1.store;
  const right = array2.store;
  for (let i = array1.length * array1.type.basic.width - 1; i >= 0; i--) if (left[i] !== right[i]) return 0;
  return 1;
}

function sameObjects(array1: ObjectArray | null, array2: ObjectArray | null): number {
  if (array1 === null || array2 === null) return array1 === array2 ? 1 : 0;
  if (array1.length !== array2.length) return 0;
  for (let i = 0; i < array1.length; i++) if (array1.data[i] !== array2.data[i]) return 0;
  return 1;
}

export function equals_string(array1: ObjectArray<Str> | null, array2: ObjectArray<Str> | null): number {
  if (array1 === null || array2 === null) return array1 === array2 ? 1 : 0;
  if (array1.length !== array2.length) return 0;
  for (let i = 0; i < array1.length; i++) if (textOrNull(array1.data[i]) !== textOrNull(array2.data[i])) return 0;
  return 1;
}

export function have_same_elements(array1: AnyArray, array2: AnyArray): number {
  return array1 instanceof NumberArray ? equalNumbers(array1, array2 as NumberArray) : sameObjects(array1, array2 as ObjectArray);
}

function checkMove(dest: AnyArray | null, destOffset: number, source: AnyArray | null, sourceOffset: number, length: number): void {
  checkRange(destOffset, length, defined(dest, "$dest").length, "$dest");
  checkRange(sourceOffset, length, defined(source, "$source").length, "$source");
}

function numberMove(dest: NumberArray, destOffset: number, source: NumberArray, sourceOffset: number, length: number): void {
  checkMove(dest, destOffset, source, sourceOffset, length);
  moveNumbers(dest, destOffset, source, sourceOffset, length);
}

function objectMove(dest: ObjectArray, destOffset: number, source: ObjectArray, sourceOffset: number, length: number): void {
  checkMove(dest, destOffset, source, sourceOffset, length);
  moveObjects(dest, destOffset, source, sourceOffset, length);
}

function fillNumbers(target: NumberArray | null, element: Numeric, offset: number, length: number): void {
  const array = defined(target, "$array");
  array.store.fill(element as never, offset, offset + rangeLength(offset, length, array.length, "$array"));
}

function fillObjects(target: ObjectArray | null, element: SpvmObject | null, offset: number, length: number): void {
  const array = defined(target, "$array");
  const end = offset + rangeLength(offset, length, array.length, "$array");
  for (let i = offset; i < end; i++) array.set(i, element);
}

function concatenate(type: Type | null, first: AnyArray | null, second: AnyArray | null): AnyArray {
  const array1 = defined(first, "$array1");
  const array2 = defined(second, "$array2");
  const result = newArray(type ?? array1.type, array1.length + array2.length);
  moveElements(result, 0, array1, 0, array1.length);
  moveElements(result, array1.length, array2, 0, array2.length);
  return result;
}

function mergeAlike(array1: AnyArray | null, array2: AnyArray | null): AnyArray {
  return concatenate(null, array1, array2);
}

export function merge_object(array1: AnyArray | null, array2: AnyArray | null): AnyArray {
  return concatenate(OBJECT_ARRAY, array1, array2);
}

export function merge(first: SpvmObject | null, second: SpvmObject | null): AnyArray {
  const array1 = anyArray(first, "$array1");
  const array2 = anyArray(second, "$array2");
  if (array1.type !== array2.type) fail(`cannot merge ${array1.type.name} with ${array2.type.name}`);
  return array1 instanceof ObjectArray && array1.type !== STRING_ARRAY ? merge_object(array1, array2) : mergeAlike(array1, array2);
}

export function repeat(array: SpvmObject | null, count: number): AnyArray {
  return repeatArray(anyArray(array, "$array"), count);
}

export function repeat_string(strings: ObjectArray | null, count: number): AnyArray {
  return repeatArray(defined(strings, "$strings"), count);
}

export function new_proto(proto: SpvmObject | null, length: number): AnyArray {
  return newArray(anyArray(proto, "$proto_array").type, notNegative(length, "$length"));
}

export function new_array_proto_element(element: SpvmObject | null, length: number): ObjectArray {
  return newObjectArray(defined(element, "$proto_element").type.arrayOf(), notNegative(length, "$length"));
}

export function shuffle(object: SpvmObject | null, seed: Ref | null): void {
  const array = anyArray(object, "$array");
  for (let last = array.length - 1; last > 0; last--) swapElements(array, last, crand(seed) % (last + 1));
}

export function shuffle_any_numeric(array: SpvmObject | null, seed: Ref | null): void {
  shuffle(numbersOf(array), seed);
}

export function to_array(object: SpvmObject | null): NumberArray {
  const { type } = defined(object, "$object_array");
  if (type.dimension !== 1 || !BOX_NAMES.includes(type.basic.name)) fail(`$object_array must be an array of numeric objects, but it is ${type.name}`);
  const { data, length } = object as ObjectArray<Box<Numeric>>;
  const array = newNumberArray(currentRuntime().basicType(type.basic.name.toLowerCase()).arrayOf(), length);
  const store: { [index: number]: Numeric } = array.store;
  for (let i = 0; i < length; i++) {
    const box = data[i];
    if (box !== null) store[i] = box.$value;
  }
  return array;
}

function dumpUnsigned(array: NumberArray | null): Str {
  if (array === null) return new Str("undef");
  const bits = 8 * array.store.BYTES_PER_ELEMENT;
  const lines = Array.from(array.view() as ArrayLike<Numeric>, (value) => `\n  ${BigInt.asUintN(bits, BigInt(value))}`);
  return new Str(`[${lines.join(",")}\n] : ${array.type.name}(${addressText(array)})`);
}

// One function serves every element type.
export {
  copy as copy_byte, copy as copy_short, copy as copy_int, copy as copy_long, copy as copy_float, copy as copy_double,
  copy as copy_string_address, copy as copy_object_address,
  equalNumbers as equals_byte, equalNumbers as equals_short, equalNumbers as equals_int,
  equalNumbers as equals_long, equalNumbers as equals_float, equalNumbers as equals_double,
  sameObjects as equals_string_address, sameObjects as equals_object_address,
  numberMove as memcpy_byte, numberMove as memcpy_short, numberMove as memcpy_int,
  numberMove as memcpy_long, numberMove as memcpy_float, numberMove as memcpy_double,
  numberMove as memmove_byte, numberMove as memmove_short, numberMove as memmove_int,
  numberMove as memmove_long, numberMove as memmove_float, numberMove as memmove_double,
  objectMove as memcpy_string_address, objectMove as memcpy_object_address,
  objectMove as memmove_string_address, objectMove as memmove_object_address,
  fillNumbers as memset_byte, fillNumbers as memset_short, fillNumbers as memset_int,
  fillNumbers as memset_long, fillNumbers as memset_float, fillNumbers as memset_double,
  fillObjects as memset_string, fillObjects as memset_object,
  mergeAlike as merge_byte, mergeAlike as merge_short, mergeAlike as merge_int,
  mergeAlike as merge_long, mergeAlike as merge_float, mergeAlike as merge_double, mergeAlike as merge_string,
  to_array as to_array_byte, to_array as to_array_short, to_array as to_array_int,
  to_array as to_array_long, to_array as to_array_float, to_array as to_array_double,
  dumpUnsigned as dump_unsigned_byte, dumpUnsigned as dump_unsigned_short,
  dumpUnsigned as dump_unsigned_int, dumpUnsigned as dump_unsigned_long,
  new_proto as new_proto_any, shuffle as shuffle_object,
};
