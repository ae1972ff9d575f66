import {
  type AnyArray, compareText, copyString, fail, NumberArray, type ObjectArray, objectArrayOf, type SpvmObject, type Storage, Str, STRING_ARRAY,
  textOrNull,
} from "#runtime";
import { moveElements, sliceArray } from "../support/array-copies";
import { checkRange, defined, rangeLength } from "../support/checks";

export function copy_range(source: AnyArray | null, comparator: SpvmObject | null, offset: number, length: number): AnyArray {
  const array = defined(source, "$array");
  defined(comparator, "$comparator");
  return sliceArray(array, offset, rangeLength(offset, length, array.length, "$array"));
}

export function store_range(array: AnyArray, offset: number, sorted: AnyArray): void {
  // The comparator may have shortened the array.
  checkRange(offset, sorted.length, array.length, "$array");
  moveElements(array, offset, sorted, 0, sorted.length);
}

/** Up to this many numbers, a call into V8 costs more than sorting them here. */
const FEW = 16;

function insertionSort(numbers: Storage, start: number, end: number, descending: boolean): void {
  for (let next = start + 1; next < end; next++) {
    const value = numbers[next];
    let at = next;
    for (; at > start && (descending ? numbers[at - 1] < value : numbers[at - 1] > value); at--) numbers[at] = numbers[at - 1];
    numbers[at] = value;
  }
}

function sortNumbers(target: NumberArray | null, offset: number, length: number, descending: boolean): void {
  const array = defined(target, "$array");
  const { store } = array;
  const count = rangeLength(offset, length, array.length, "$array");
  if (count <= FEW && !(store instanceof Float64Array || store instanceof Float32Array)) return insertionSort(store, offset, offset + count, descending);
  const range = store.subarray(offset, offset + count);
  // A typed array sorts -0 before 0, but they are equal, so they must keep their order.
  const zeros: number[] = [];
  const floats = range instanceof Float64Array || range instanceof Float32Array ? range : null;
  if (floats) for (let i = 0; i < floats.length; i++) if (floats[i] === 0) zeros.push(floats[i]);
  range.sort();
  // oxlint-disable-next-line no-array-reverse -- in place is the point
  if (descending) range.reverse();
  if (floats && zeros.length > 1) floats.set(zeros, floats.indexOf(0));
}

function sortStrings(target: ObjectArray<Str> | null, offset: number, length: number, descending: boolean): void {
  const { data, length: size } = defined(target, "$array");
  const strings = data.slice(offset, offset + rangeLength(offset, length, size, "$array"));
  const direction = descending ? -1 : 1;
  strings.sort((left, right) => direction * compareText(textOrNull(left), textOrNull(right)));
  for (let i = 0; i < strings.length; i++) data[offset + i] = strings[i];
}

function numbersRising(array: NumberArray | null, offset: number, length: number): void {
  sortNumbers(array, offset, length, false);
}

function numbersFalling(array: NumberArray | null, offset: number, length: number): void {
  sortNumbers(array, offset, length, true);
}

export {
  numbersRising as sort_byte_asc, numbersRising as sort_short_asc, numbersRising as sort_int_asc,
  numbersRising as sort_long_asc, numbersRising as sort_float_asc, numbersRising as sort_double_asc,
  numbersFalling as sort_byte_desc, numbersFalling as sort_short_desc, numbersFalling as sort_int_desc,
  numbersFalling as sort_long_desc, numbersFalling as sort_float_desc, numbersFalling as sort_double_desc,
};

export function sort_string_asc(array: ObjectArray<Str> | null, offset: number, length: number): void {
  sortStrings(array, offset, length, false);
}

export function sort_string_desc(array: ObjectArray<Str> | null, offset: number, length: number): void {
  sortStrings(array, offset, length, true);
}

export function sorted_copy(array: SpvmObject | null, descending: number): AnyArray {
  const { type } = defined(array, "$array");
  if (array instanceof NumberArray && type.basic.category === "numeric") {
    const numbers = sliceArray(array, 0, array.length) as NumberArray;
    sortNumbers(numbers, 0, -1, descending !== 0);
    return numbers;
  }
  if (type !== STRING_ARRAY) fail(`$array must be an array of numbers or of strings, but it is ${type.name}`);
  const strings = objectArrayOf(type, (array as ObjectArray<Str>).elements().map(copyString));
  sortStrings(strings, 0, -1, descending !== 0);
  return strings;
}

export function sort_options_asc(options: ObjectArray | null): void {
  const { data, length } = defined(options, "$options");
  if (length % 2 !== 0) fail(`$options must hold pairs of a name and a value, but its length is ${length}`);
  const pairs = Array.from({ length: length / 2 }, (_, i) => {
    const name = data[2 * i];
    if (!(name instanceof Str)) return fail(`the name at index ${2 * i} of $options must be a string, but it is ${name?.type.name ?? "undef"}`);
    return { name, value: data[2 * i + 1] };
  });
  pairs.sort((left, right) => compareText(left.name.toText(), right.name.toText()));
  for (const [i, { name, value }] of pairs.entries()) {
    data[2 * i] = name;
    data[2 * i + 1] = value;
  }
}
