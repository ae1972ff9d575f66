// Moves the elements of a List. Each function checks everything before it changes anything.
import {
  checkElement, checkResize, disown, FIXED_LENGTH, MOST_APPENDED, newObjectArray, OBJECT_ARRAY, ObjectArray, objectArrayOf, retain,
  type SpvmObject,
} from "#runtime";
import { checkInsertion, checkRange, checkRemoval } from "../support/list-ranges";

type Element = SpvmObject | null;

/** Up to this many elements, a loop moves them sooner than a call into V8. */
const FEW = 32;

export function _new_array(proto: ObjectArray | null, length: number): ObjectArray {
  return newObjectArray(proto?.type ?? OBJECT_ARRAY, length);
}

export function _copy(array: ObjectArray): ObjectArray {
  return objectArrayOf(array.type, array.elements());
}

export function _push(array: ObjectArray, element: Element): void {
  const { type, length } = array;
  if (type !== OBJECT_ARRAY) checkElement(array, element);
  if (length < MOST_APPENDED && !(array.flags & FIXED_LENGTH)) array.length = length + 1;
  else array.resize(length + 1);
  array.data[length] = type.counted ? retain(element) : element;
}

// V8's own `splice` and `shift` move elements with memmove, and `shift` often just moves the start of the storage.
// They take the spare room at the end of `data` along.
export function _insert(array: ObjectArray, index: number, element: Element): void {
  checkInsertion(array.length, index);
  _push(array, element);
  const { data, length } = array;
  if (length - index > FEW) {
    data[length - 1] = undefined as never;
    data.pop();
    data.splice(index, 0, element);
    return;
  }
  for (let i = length - 1; i > index; i--) data[i] = data[i - 1];
  data[index] = element;
}

export function _remove(array: ObjectArray, index: number): Element {
  const { data, length } = array;
  checkRemoval(length, index);
  checkResize(array, length - 1);
  const element = data[index];
  array.reserved = array.capacity;
  array.length = length - 1;
  if (length - index <= FEW) {
    for (let i = index + 1; i < length; i++) data[i - 1] = data[i];
    data[length - 1] = undefined as never;
  } else if (index === 0) data.shift();
  else data.splice(index, 1);
  return disown(element);
}

export function _splice(array: ObjectArray, offset: number, count: number, replacement: ObjectArray | null): ObjectArray {
  const oldLength = array.length;
  checkRange(oldLength, offset, count);
  const added = replacement?.elements() ?? [];
  for (const element of added) checkElement(array, element);
  const growth = added.length - count;
  if (growth !== 0) checkResize(array, oldLength + growth);
  if (growth > 0) array.resize(oldLength + growth);

  // The result takes over the counts that the list held.
  const { data } = array;
  const removed = new ObjectArray(array.type, data.slice(offset, offset + count));
  if (growth > 0) for (let i = oldLength - 1; i >= offset + count; i--) data[i + growth] = data[i];
  if (growth < 0) {
    for (let i = offset + count; i < oldLength; i++) data[i + growth] = data[i];
    data.fill(null, oldLength + growth, oldLength);
    array.resize(oldLength + growth);
  }
  for (let i = 0; i < added.length; i++) data[offset + i] = retain(added[i]);
  return removed;
}
