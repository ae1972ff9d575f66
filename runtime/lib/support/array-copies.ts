// Copying within and between arrays of any type, for Fn, Array and Sort. Objects are shared, never cloned.
import {
  type AnyArray, checkElement, copyNumbers, fail, newArray, newNumberArray, NumberArray, ObjectArray, objectArrayOf, release, retain,
  type SpvmObject,
} from "#runtime";
import { defined, notNegative } from "./checks";

export function anyArray(object: SpvmObject | null, name: string): AnyArray {
  if (object instanceof NumberArray || object instanceof ObjectArray) return object;
  return fail(`${name} must be an array, but it is ${defined(object, name).type.name}`);
}

/** Both ranges must be valid, and may overlap. */
export function moveNumbers(dest: NumberArray, destOffset: number, source: NumberArray, sourceOffset: number, length: number): void {
  const { width } = source.type.basic;
  if (dest === source) dest.store.copyWithin(destOffset * width, sourceOffset * width, (sourceOffset + length) * width);
  else copyNumbers(dest.store, destOffset * width, source.store, sourceOffset * width, length * width);
}

/** Both ranges must be valid, and may overlap. If `dest` cannot hold an element, nothing is changed. */
export function moveObjects(dest: ObjectArray, destOffset: number, source: ObjectArray, sourceOffset: number, length: number): void {
  const from = source.data;
  const to = dest.data;
  if (!dest.type.accepts(source.type)) for (let i = 0; i < length; i++) checkElement(dest, from[sourceOffset + i]);
  if (dest.type.counted) {
    replaceObjects(dest, destOffset, from.slice(sourceOffset, sourceOffset + length));
  } else if (destOffset <= sourceOffset) {
    for (let i = 0; i < length; i++) to[destOffset + i] = from[sourceOffset + i];
  } else {
    for (let i = length - 1; i >= 0; i--) to[destOffset + i] = from[sourceOffset + i];
  }
}

/** Takes every new count before giving up an old one, since an object may be both overwritten and stored. */
function replaceObjects(dest: ObjectArray, offset: number, objects: (SpvmObject | null)[]): void {
  const old = dest.data.slice(offset, offset + objects.length);
  for (let i = 0; i < objects.length; i++) dest.data[offset + i] = retain(objects[i]);
  for (const object of old) release(object);
}

/** The arrays must both hold objects, or numbers of one type. */
export function moveElements(dest: AnyArray, destOffset: number, source: AnyArray, sourceOffset: number, length: number): void {
  if (dest instanceof NumberArray) moveNumbers(dest, destOffset, source as NumberArray, sourceOffset, length);
  else moveObjects(dest, destOffset, source as ObjectArray, sourceOffset, length);
}

/** A new array of the same type. The range must be valid. */
export function sliceArray(array: AnyArray, offset: number, length: number): AnyArray {
  if (array instanceof ObjectArray) return objectArrayOf(array.type, array.data.slice(offset, offset + length));
  const part = newNumberArray(array.type, length);
  moveNumbers(part, 0, array, offset, length);
  return part;
}

export function repeatArray(array: AnyArray, count: number): AnyArray {
  const total = array.length * notNegative(count, "$count");
  if (total >= 2 ** 31) fail(`${count} times ${array.length} elements are too many for an array`);
  const result = newArray(array.type, total);
  if (total > 0) moveElements(result, 0, array, 0, array.length);
  for (let filled = array.length; filled < total; filled *= 2) moveElements(result, filled, result, 0, Math.min(filled, total - filled));
  return result;
}

export function swapElements(array: AnyArray, first: number, second: number): void {
  const items: { [index: number]: unknown } = array instanceof ObjectArray ? array.data : array.store;
  const width = array instanceof ObjectArray ? 1 : array.type.basic.width;
  for (let field = 0; field < width; field++) {
    const item = items[first * width + field];
    items[first * width + field] = items[second * width + field];
    items[second * width + field] = item;
  }
}
