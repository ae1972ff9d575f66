// Typed-array storage for numeric arrays and strings.
import { fail } from "./exceptions";
import type { NumericName } from "./unit";

export type Storage = Int8Array | Int16Array | Int32Array | BigInt64Array | Float32Array | Float64Array;

export interface StorageClass<T extends Storage = Storage> {
  new (length: number): T;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

export const STORAGE_CLASSES: Record<NumericName, StorageClass> = {
  byte: Int8Array, short: Int16Array, int: Int32Array, long: BigInt64Array, float: Float32Array, double: Float64Array,
};

/**
 * Hands out parts of one buffer after another, since a buffer for each array is one more object and often a malloc.
 * A buffer lives as long as any of its parts, so small parts get small buffers.
 */
class Pool {
  readonly mostBytes: number;
  private readonly bufferBytes: number;
  private buffer = new ArrayBuffer(0);
  private free = 0;

  constructor(mostBytes: number, bufferBytes: number) {
    this.mostBytes = mostBytes;
    this.bufferBytes = bufferBytes;
  }

  take<T extends Storage>(Class: StorageClass<T>, length: number, size: number): T {
    if (size >= this.free) {
      this.buffer = new ArrayBuffer(this.bufferBytes);
      this.free = this.bufferBytes;
    }
    const offset = this.bufferBytes - this.free;
    this.free -= (size + 7) & ~7;
    return new Class(this.buffer, offset, length);
  }
}

const TINY = new Pool(64, 2048);
const SMALL = new Pool(2048, 16384);
const MEDIUM = new Pool(16384, 98304);

/** Zeroed storage. It may be a view into a shared buffer, so mind its `byteOffset`. */
export function allocate<T extends Storage>(Class: StorageClass<T>, length: number): T {
  const size = length * Class.BYTES_PER_ELEMENT;
  if (size <= TINY.mostBytes) return TINY.take(Class, length, size);
  return size > MEDIUM.mostBytes ? allocateLarge(Class, length) : (size > SMALL.mostBytes ? MEDIUM : SMALL).take(Class, length, size);
}

function allocateLarge<T extends Storage>(Class: StorageClass<T>, length: number): T {
  try {
    return new Class(length);
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("call stack")) throw error;
    return fail(`cannot allocate ${length * Class.BYTES_PER_ELEMENT} bytes`);
  }
}

/** Copies `count` numbers between arrays of one kind, which must not overlap unless `from` is the later range. */
export function copyNumbers<T extends Storage>(to: T, toStart: number, from: T, fromStart: number, count: number): void {
  if (count > 32) {
    to.set((count === from.length ? from : from.subarray(fromStart, fromStart + count)) as never, toStart);
    return;
  }
  for (let i = 0; i < count; i++) to[toStart + i] = from[fromStart + i];
}

/** The room to allocate when `length` outgrows `room`. Doubling makes appending amortised constant time. */
export function grownRoom(room: number, length: number): number {
  return Math.max(length + 1, Math.min(room * 2, 2 ** 31 - 1), 8);
}
