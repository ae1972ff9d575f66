// The native methods of the six numeric lists: whatever moves many elements at once.
import { checkResize, copyNumberArray, copyNumbers, newNumberArray, type NumberArray, type Numeric } from "#runtime";
import { checkInsertion, checkRange, checkRemoval } from "./list-ranges";

/** From this many elements, a view that starts later costs less than moving them down a little. */
const LONG_LIST = 256;

/** Up to this many elements, a loop moves them down sooner than a call into V8. */
const FEW = 32;

/** Turns the `removed` elements at `offset` into `added` ones of any value. */
function reshape(array: NumberArray, offset: number, removed: number, added: number): void {
  if (removed === added) return;
  const oldLength = array.length;
  const length = oldLength - removed + added;
  checkResize(array, length);
  if (length > oldLength) array.resize(length);
  else if (offset === 0 && length >= LONG_LIST && removed - added < length >> 4) return dropStart(array, removed - added);
  const { store } = array;
  if (removed > added && oldLength - offset <= FEW) copyNumbers(store, offset + added, store, offset + removed, oldLength - offset - removed);
  else store.copyWithin(offset + added, offset + removed, oldLength);
  if (length < oldLength) array.resize(length);
}

/** The skipped storage is freed when the array next outgrows what is left. */
function dropStart(array: NumberArray, count: number): void {
  array.resize(array.length - count);
  array.store = array.store.subarray(count);
  if (array.data.length > 0) array.data = array.store.subarray(0, 0);
}

export function _insert(array: NumberArray, index: number, element: Numeric): void {
  checkInsertion(array.length, index);
  reshape(array, index, 0, 1);
  array.store[index] = element;
}

export function _remove(array: NumberArray, index: number): Numeric {
  checkRemoval(array.length, index);
  const element = array.store[index];
  reshape(array, index, 1, 0);
  return element;
}

export function _slice(array: NumberArray, offset: number, length: number): NumberArray {
  checkRange(array.length, offset, length);
  const slice = newNumberArray(array.type, length);
  copyNumbers(slice.store, 0, array.store, offset, length);
  return slice;
}

export function _replace(array: NumberArray, offset: number, length: number, elements: NumberArray | null): void {
  checkRange(array.length, offset, length);
  const source = elements === array ? copyNumberArray(array) : elements;
  reshape(array, offset, length, source?.length ?? 0);
  if (source !== null) copyNumbers(array.store, offset, source.store, 0, source.length);
}
