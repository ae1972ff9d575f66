// The addon that bridge.c is built into, and the memory that it shares with JavaScript. An address is a number.
import { decodeUtf8, type Frame, type SpvmObject } from "#runtime";

export type Address = number;
export type Crossing = (...values: never[]) => unknown;

interface Addon {
  /** `resolve` gives the function that C crosses into, the first time that each is needed. */
  start(resolve: (path: string, letters: string) => Crossing): void;
  /** The library, or why it cannot be loaded. */
  open(file: string, isGlobal: number, isDeep: number): Address | string;
  /** A native method. It runs on the frame that `DEPTH` says, and leaves what it returned in `STATUS`. */
  find(library: Address, symbol: string): (() => void) | undefined;
  /** A view of the first `count` records. They never move. */
  records(count: number): ArrayBuffer;
  /** From now on the storage stays where it is. */
  addressOf(storage: ArrayBufferView): Address;
  copy(to: Address, from: Address, size: number): void;
  /** Fills in the place that C gave to the running function of the API. */
  place(into: object): { method: string | null; file: string | null; line: number };
  /** A weak reference. Unlike a WeakRef, it lets go of its object while a synchronous program is still running. */
  watch(object: SpvmObject): Address;
  recall(watcher: Address): SpvmObject | undefined;
  unwatch(watcher: Address): void;
  control: ArrayBuffer;
  frames: ArrayBuffer;
}

/** Indexes of `control`. */
export const [EPOCH, DEPTH, STATUS, MORTAL_TOP, ERROR_NUMBER] = [0, 1, 2, 3, 4];

/** A frame is C's `stack`: arguments, then their width, then the variables that references point to, then a buffer. */
export const FRAME_VALUES = 512;
export const WIDTH_AT = 255;
export const REFERENCES_AT = 256;
export const BUFFER_AT = 448;
export const CALL_FRAMES = 2048;
export const MOST_RECORDS = 2 ** 25;

export let addon: Addon;
export let control: Int32Array;

export function loadAddon(file: string): void {
  const module = { exports: {} };
  process.dlopen(module, file);
  addon = module.exports as Addon;
  control = new Int32Array(addon.control);
  control[EPOCH] = 1;
}

/** Makes C ask again about every object, since SPVM code may have changed any of them. */
export function newEpoch(): void {
  control[EPOCH] = (control[EPOCH] + 1) | 0 || 1;
}

export function writeAddress(words: Int32Array, index: number, address: Address): void {
  words[index] = address;
  words[index + 1] = address / 2 ** 32;
}

export function readAddress(words: Int32Array, index: number): Address {
  return (words[index] >>> 0) + words[index + 1] * 2 ** 32;
}

/** Where in its C source the running function of the API was called, if it was told. */
export function placeInC(): Frame[] {
  const { method, file, line } = addon.place({});
  return method === null || file === null ? [] : [{ method: decodeUtf8(method), file: decodeUtf8(file), line, column: 1 }];
}
