// An array is a small object around its storage, so that resizing is seen through every alias.
// Generated code reads `array.data[i] ?? slowPath(array, i)`, which V8 folds into its own bounds check.
import { bytesToText, textToBytes } from "./byte-text";
import { fail } from "./exceptions";
import { release, retain } from "./lifetime";
import { allocate, copyNumbers, grownRoom, type Storage, STORAGE_CLASSES, type StorageClass } from "./storage";
import { checkedIndex, checkReserve, checkResize, Str } from "./strings";
import { BYTE_ARRAY, FIXED_LENGTH, initPrototype, type Numeric, OBJECT_ARRAY, OPTIONS, type SpvmObject, type Type } from "./types";
import type { NumericName } from "./unit";

/** How many reads may miss `data` after a resize before a new view is worth its cost. */
const MISSES_BEFORE_VIEW = 8;

/** The most elements that a JavaScript array holds without exhausting V8. */
export const MOST_OBJECTS = 2 ** 27 - 16;

/**
 * Up to this length, an array that grows a little leaves it to V8, which is ten times quicker at it than `new Array` is.
 * Above it, V8's own growth could overshoot its limit and end the process.
 */
export const MOST_APPENDED = 2 ** 26;

function storageClassOf(type: Type): StorageClass {
  return STORAGE_CLASSES[type.basic.numeric as NumericName];
}

const EMPTY_VIEWS = Object.fromEntries(Object.entries(STORAGE_CLASSES).map(([name, Class]) => [name, new Class(0)]));

/** An array of numbers, or of multi-numeric values laid out field after field. */
export class NumberArray<T extends Storage = Storage> implements SpvmObject {
  readonly type: Type;
  declare refCount: number;
  /** A view of the start of `store` that never reaches past the array's end. After a resize it may stop short. */
  data: T;
  /** All the numbers, then spare room with any contents. */
  store: T;
  length: number;
  flags = 0;
  /** The highest capacity that the program has asked for or seen. */
  reserved = 0;
  misses = 0;

  /** The array owns `store`, and is exactly as long. */
  constructor(type: Type, store: T, length: number = store.length) {
    this.type = type;
    this.data = store;
    this.store = store;
    this.length = length;
    if (type.counted) this.refCount = 0;
  }

  /** Exactly the array's numbers, live until it is resized. */
  view(): T {
    const size = this.length * this.type.basic.width;
    if (this.data.length !== size) this.data = this.store.subarray(0, size) as T;
    this.misses = 0;
    return this.data;
  }

  get capacity(): number {
    return Math.max(this.length + 1, this.reserved);
  }

  resize(length: number): void {
    checkResize(this, length);
    const width = this.type.basic.width;
    const oldSize = this.length * width;
    const size = length * width;
    if (size > this.store.length) this.reallocate(grownRoom(this.store.length, size));
    else if (size > oldSize) this.store.fill((this.type.basic.numeric === "long" ? 0n : 0) as never, oldSize, size);
    else this.reserved = this.capacity;
    if (this.data.length > size) this.dropView();
    this.length = length;
  }

  reserve(capacity: number): void {
    checkReserve(this, capacity);
    const size = capacity * this.type.basic.width;
    if (size > this.store.length) this.reallocate(size);
    this.reserved = capacity;
  }

  private reallocate(size: number): void {
    const store = allocate(storageClassOf(this.type), size) as T;
    copyNumbers(store, 0, this.store, 0, this.length * this.type.basic.width);
    this.store = store;
    this.dropView();
  }

  private dropView(): void {
    this.data = EMPTY_VIEWS[this.type.basic.numeric as NumericName] as T;
  }
}

export class ObjectArray<T extends SpvmObject = SpvmObject> implements SpvmObject {
  readonly type: Type;
  refCount: number;
  /** The elements, then spare room filled with `undefined`. Store through `set`, which checks and counts. */
  data: (T | null)[];
  length: number;
  flags = 0;
  reserved = 0;

  /** The array owns `data`. Unlike `objectArrayOf`, this takes no counts. */
  constructor(type: Type, data: (T | null)[], length: number = data.length) {
    this.type = type;
    this.refCount = type.counted ? 0 : -1;
    this.data = data;
    this.length = length;
  }

  /** A copy of the elements. */
  elements(): (T | null)[] {
    return this.data.slice(0, this.length);
  }

  set(index: number, value: T | null): void {
    const position = checkedIndex(this, index);
    checkElement(this, value);
    const old = this.data[position];
    this.data[position] = retain(value);
    release(old);
  }

  get capacity(): number {
    return Math.max(this.length + 1, this.reserved);
  }

  resize(length: number): void {
    checkResize(this, length);
    const old = this.length;
    if (length >= old) {
      if (length > this.data.length && (length > old * 2 + 16 || length > MOST_APPENDED)) this.reallocate(length);
      for (let i = old; i < length; i++) this.data[i] = null;
      this.length = length;
      return;
    }
    // Destructors may look at the array, so it is shortened before any runs.
    const dropped = this.refCount >= 0 ? this.data.slice(length, old) : null;
    this.reserved = this.capacity;
    for (let i = length; i < old; i++) this.data[i] = undefined as never;
    this.length = length;
    if (dropped !== null) for (const element of dropped) release(element);
  }

  reserve(capacity: number): void {
    checkReserve(this, capacity);
    this.reserved = capacity;
  }

  private reallocate(length: number): void {
    checkObjectCount(length);
    const data = packedArray<T | null>(SPARE_ROOM, Math.min(grownRoom(this.data.length, length), MOST_OBJECTS));
    for (let i = 0; i < this.length; i++) data[i] = this.data[i];
    this.data = data;
  }

  pushChildren(pending: (SpvmObject | null)[]): void {
    for (let i = this.length - 1; i >= 0; i--) pending.push(this.data[i]);
  }
}

initPrototype(NumberArray.prototype, null);
initPrototype(ObjectArray.prototype, null);

// As for Str: the fields that may change do so once now.
Object.assign(new ObjectArray(OBJECT_ARRAY, []), { refCount: 1, data: [], length: 1, flags: OPTIONS, reserved: 1 });

export type AnyArray = NumberArray | ObjectArray;

function checkLength(length: number): void {
  if (length < 0) fail(`cannot make an array of length ${length}`);
}

function checkObjectCount(length: number): void {
  if (length > MOST_OBJECTS) fail(`cannot make an array of ${length} objects: the limit is ${MOST_OBJECTS}`);
}

const NULLS: null[] = [null];
const SPARE_ROOM: never[] = [undefined as never];
const MOST_KEPT_FILLERS = 1024;

/**
 * An array filled with what `fillers` holds. V8 would mark one from `new Array` as having holes, which costs a test on each read
 * and makes code that also meets other arrays polymorphic.
 */
function packedArray<T>(fillers: T[], length: number): T[] {
  return length <= fillers.length ? fillers.slice(0, length) : longPackedArray(fillers, length);
}

function longPackedArray<T>(fillers: T[], length: number): T[] {
  if (length <= MOST_KEPT_FILLERS) {
    while (fillers.length < length) fillers.push(fillers[0]);
    return fillers.slice(0, length);
  }
  const part = packedArray(fillers, length >> 6);
  return packedArray(fillers, length & 63).concat(...Array.from({ length: 64 }, () => part));
}

export function newNumberArray<T extends Storage = Storage>(type: Type, length: number): NumberArray<T> {
  checkLength(length);
  const store = length === 0 ? EMPTY_VIEWS[type.basic.numeric as NumericName] : allocate(storageClassOf(type), length * type.basic.width);
  return new NumberArray(type, store as T, length);
}

export function numberArrayOf<T extends Storage = Storage>(type: Type, numbers: ArrayLike<Numeric>): NumberArray<T> {
  const array = newNumberArray<T>(type, numbers.length / type.basic.width);
  const store: { [index: number]: Numeric } = array.store;
  for (let i = 0; i < numbers.length; i++) store[i] = numbers[i];
  return array;
}

export function newObjectArray<T extends SpvmObject = SpvmObject>(type: Type, length: number): ObjectArray<T> {
  return new ObjectArray<T>(type, length >>> 0 <= 4 ? fewNulls(length) : manyNulls(length), length);
}

/** V8 allocates a literal in line, and most lists that start empty never outgrow its spare room. */
function fewNulls(length: number): null[] {
  const spare = undefined as never;
  return [length > 0 ? null : spare, length > 1 ? null : spare, length > 2 ? null : spare, length > 3 ? null : spare];
}

function manyNulls(length: number): null[] {
  checkLength(length);
  checkObjectCount(length);
  return packedArray(NULLS, length);
}

/** An array that owns `elements` and holds a count on each. The caller vouches for their types. */
export function objectArrayOf<T extends SpvmObject>(type: Type, elements: (T | null)[]): ObjectArray<T> {
  if (type.counted) for (const element of elements) retain(element);
  return new ObjectArray(type, elements);
}

export function newArray(type: Type, length: number): AnyArray {
  return (type.element as Type).isObject ? newObjectArray(type, length) : newNumberArray(type, length);
}

/** Finds a number that `data` does not reach, and returns its index in `store`. */
function storeIndex(array: NumberArray, index: number): number {
  if (index >= 0 && ++array.misses > MISSES_BEFORE_VIEW) array.view();
  return checkedIndex(array, index);
}

export function numberAt(array: NumberArray, index: number): Numeric {
  return array.store[storeIndex(array, index)];
}

export function setNumber(array: NumberArray, index: number, value: Numeric): void {
  array.store[storeIndex(array, index)] = value;
}

/** `set_length` for an array of plain numbers, small enough for V8 to inline a push or a pop. */
export function resizeNumbers(array: NumberArray, length: number, zero: Numeric): void {
  const old = array.length;
  if (array.flags === 0 && length === old + 1 && old < array.store.length) {
    array.store[old] = zero;
    array.length = length;
  } else if (array.flags === 0 && length === old - 1 && length >= array.data.length && old < array.reserved) {
    array.length = length;
  } else {
    array.resize(length);
  }
}

/** The same for an array of objects. */
export function resizeObjects(array: ObjectArray, length: number): void {
  const old = array.length;
  if (array.flags === 0 && length === old + 1 && old < MOST_APPENDED) {
    array.data[old] = null;
    array.length = length;
  } else if (array.flags === 0 && length === old - 1 && length >= 0 && array.refCount < 0 && old < array.reserved) {
    array.data[length] = undefined as never;
    array.length = length;
  } else {
    array.resize(length);
  }
}

/** Reads an element that is undef, or whose index is negative or out of range. */
export function objectAt(array: ObjectArray, index: number): SpvmObject | null {
  return array.data[index >>> 0 < array.length ? index : checkedIndex(array, index)];
}

/** Throws unless `value` may be stored in `array`, whose own type may be narrower than its variable's. */
export function checkElement(array: ObjectArray, value: SpvmObject | null): void {
  if (value === null || (array.type.element as Type).accepts(value.type)) return;
  fail(`cannot store ${value.type.name} in an array of type ${array.type.name}`);
}

export function copyNumberArray<T extends Storage>(array: NumberArray<T> | null): NumberArray<T> | null {
  if (array === null) return null;
  const copy = newNumberArray<T>(array.type, array.length);
  copyNumbers(copy.store, 0, array.store, 0, copy.store.length);
  return copy;
}

export function stringToBytes(string: Str | null): NumberArray<Int8Array> | null {
  return string === null ? null : new NumberArray(BYTE_ARRAY, textToBytes(string.toText()));
}

export function bytesToString(array: NumberArray<Int8Array> | null): Str | null {
  return array === null ? null : new Str(bytesToText(array.store, 0, array.length));
}

export function makeFixedLength(sequence: AnyArray | Str | null): void {
  if (sequence !== null) sequence.flags |= FIXED_LENGTH;
}

export function hasFlag(sequence: AnyArray | Str | null, flag: number): number {
  return sequence !== null && sequence.flags & flag ? 1 : 0;
}

export function isOptions(object: SpvmObject | null): number {
  return object instanceof ObjectArray ? hasFlag(object, OPTIONS) : 0;
}

export function enableOptions<T extends SpvmObject | null>(object: T): T {
  if (object instanceof ObjectArray && object.type === OBJECT_ARRAY) object.flags |= OPTIONS;
  return object;
}

export function disableOptions(object: SpvmObject | null): void {
  if (object instanceof ObjectArray) object.flags &= ~OPTIONS;
}
