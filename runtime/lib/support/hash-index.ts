// Finds the entries of a Hash by key. It holds no counts: the hash's `entries` field owns every entry that is in it.
//
// A small hash is searched through. In a larger one, a short key is packed with its length into three ints, so it can be looked up
// where it lies in a longer text, and no strings are compared. A long key goes to a Map, since V8 remembers the hash of a string.
import { allocate, type Instance, type ObjectArray, type SpvmObject, type Str } from "#runtime";

export interface Entry extends Instance {
  $key: Str;
  $value: SpvmObject | null;
  $position: number;
}

export interface Hash extends Instance {
  $entries: ObjectArray<Entry>;
  $count: number;
  /** Null while the hash is small. Each slot is a packed key and then its position plus one, which is 0 in a free slot. */
  slots: Int32Array | null;
  longKeys: Map<string, Entry> | null;
  /** The position of a key that was found lately. */
  lastFound: number;
}

// As in byte-text.ts. It is not shared, since V8 does not always see through an import of it.
const { charCodeAt } = String.prototype;

const MOST_UNINDEXED = 8;
const LONGEST_SHORT_KEY = 11;
const SLOT_INTS = 4;

// Chosen by each process, so that nobody can prepare keys that collide.
const [LOW_FACTOR, MIDDLE_FACTOR, HIGH_FACTOR] = [0, 1, 2].map(() => (Math.random() * 2 ** 32) | 1);

/** Where the position of the short key that was missed last would go. */
let missedPlace = 0;

let hasRehearsed = false;

export function startIndex(hash: Hash): void {
  hash.slots = hash.longKeys = null;
  hash.lastFound = 0;
  if (!hasRehearsed) rehearse(hash);
}

/**
 * V8 records nothing of a function's first calls, which are the only ones that a large hash gets while it is small.
 * Without this, the program's second hash would undo the compiled code of `find`.
 */
function rehearse(hash: Hash): void {
  hasRehearsed = true;
  for (let i = 0; i < 128; i++) find(hash, "", 0, 0);
}

/**
 * Finds the key that is `length` bytes of `text` from `start`. If it is short and new, a free slot is made ready for it.
 * Keep this in one piece: over 460 bytes of bytecode, V8 compiles it once, and not again into each loop that calls it.
 */
export function find(hash: Hash, text: string, start: number, length: number): Entry | null {
  const { slots } = hash;
  if (slots === null || length > LONGEST_SHORT_KEY) {
    const key = length === text.length ? text : text.substring(start, start + length);
    const entry = slots === null ? search(hash, key) : (hash.longKeys?.get(key) ?? null);
    if (entry !== null) hash.lastFound = entry.$position;
    return entry;
  }
  let low = length | 0;
  let middle = 0;
  let high = 0;
  for (let i = 0; i < length; i++) {
    high = (high << 8) | (middle >>> 24);
    middle = (middle << 8) | (low >>> 24);
    low = (low << 8) | charCodeAt.call(text, start + i);
  }
  const mask = (slots.length - SLOT_INTS) | 0;
  let mixed = Math.imul(high, HIGH_FACTOR);
  mixed = Math.imul(mixed ^ (mixed >> 15) ^ middle, MIDDLE_FACTOR);
  mixed = Math.imul(mixed ^ (mixed >> 15) ^ low, LOW_FACTOR);
  let slot = (Math.imul(mixed ^ (mixed >> 15), 0x2c1b3c6d) >>> Math.clz32(mask)) & mask;
  for (; slots[slot + 3] !== 0; slot = (slot + SLOT_INTS) & mask) {
    if (((slots[slot] ^ low) | (slots[slot + 1] ^ middle) | (slots[slot + 2] ^ high)) !== 0) continue;
    missedPlace = slot + 3;
    hash.lastFound = slots[slot + 3] - 1;
    return hash.$entries.data[hash.lastFound];
  }
  slots[slot] = low;
  slots[slot + 1] = middle;
  slots[slot + 2] = high;
  missedPlace = slot + 3;
  return null;
}

function search(hash: Hash, key: string): Entry | null {
  const { data, length } = hash.$entries;
  for (let position = 0; position < length; position++) if (data[position]?.$key.text === key) return data[position];
  return null;
}

/** Enough that `count` keys fill less than half. Small tables grow faster, which saves more than they waste. */
function newSlots(count: number): Int32Array {
  return allocate<Int32Array>(Int32Array, ((count > 16 && count < 2048 ? 4 : 2) * SLOT_INTS) << (32 - Math.clz32(count)));
}

function enter(hash: Hash, entry: Entry): void {
  if (entry.$key.length > LONGEST_SHORT_KEY) (hash.longKeys ??= new Map()).set(entry.$key.text as string, entry);
  else (hash.slots as Int32Array)[missedPlace] = entry.$position + 1;
}

/** Makes the slots anew from `entries`. */
export function reindex(hash: Hash): void {
  const { data, length } = hash.$entries;
  const areLongKeysIn = hash.slots !== null;
  hash.slots = length > MOST_UNINDEXED ? newSlots(length) : null;
  if (hash.slots === null) {
    hash.longKeys = null;
    return;
  }
  for (let position = 0; position < length; position++) {
    const entry = data[position];
    if (entry === null || (areLongKeysIn && entry.$key.length > LONGEST_SHORT_KEY)) continue;
    find(hash, entry.$key.text as string, 0, entry.$key.length);
    enter(hash, entry);
  }
}

/** For an entry that has just joined `entries`, and whose key `find` has just missed. */
export function index(hash: Hash, entry: Entry): void {
  const { slots, $entries: { length } } = hash;
  if (slots !== null) enter(hash, entry);
  if (length > (slots === null ? MOST_UNINDEXED : slots.length / (2 * SLOT_INTS))) reindex(hash);
}

/** The slot of a short key goes on naming its position, which is now empty. */
export function unindex(hash: Hash, entry: Entry): void {
  if (entry.$key.length > LONGEST_SHORT_KEY) hash.longKeys?.delete(entry.$key.text as string);
}
