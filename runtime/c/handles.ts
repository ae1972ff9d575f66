// What C holds in place of an object: the address of a record, which has a slot here. V8 moves objects, and records stay.
//
// A slot keeps its object from the collector while it is pinned: by the mortal stack, by being borrowed for the running
// native method, or by C itself. An instance, and whatever C met in a field, keeps its slot for as long as it lives.
import {
  allocate, copyNumbers, fail, isBox, LENT, NumberArray, READ_ONLY, release, retain, type SpvmObject, type Storage, Str, writeText,
} from "#runtime";
import { addon, type Address, control, EPOCH, MORTAL_TOP, MOST_RECORDS, newEpoch, writeAddress } from "./bridge";

export interface Held extends SpvmObject {
  /** Its slot, or 0. */
  slotInC?: number;
  /** What C was last given a pointer into, and where that is. It must stay, even if SPVM code replaces the object's storage. */
  storageInC?: Storage;
  addressInC?: Address;
  pointer?: unknown;
  length?: number;
}

class Slot {
  readonly index: number;
  /** Null while it is not pinned. */
  object: Held | null = null;
  pins = 0;
  /** How many counts C has on the object. */
  counts = 0;
  /** The weak reference of a lasting slot, or 0. */
  watcher: Address = 0;
  isBorrowed = false;
  /** It came from a `_no_mortal` function, and nothing holds it yet. */
  isFloating = false;

  constructor(index: number) {
    this.index = index;
  }
}

/** A record in 32-bit words. */
const [POINTER, DATA, LENGTH, RECORD_EPOCH, RECORD_WORDS] = [2, 4, 6, 7, 8];
const RECORD_BYTES = RECORD_WORDS * 4;

/** V8 keeps a shorter typed array on its own heap, and is slow to move it out. */
const LEAST_ROOM = 65;
const NO_BYTES = new Int8Array(0);

const slots = [new Slot(0)];
const unused: Slot[] = [];
const mortals: (Slot | null)[] = [];
export const borrowed: Slot[] = [];
let lasting: Slot[] = [];
let sweepAt = 4096;
let records = new Int32Array(0);
let base: Address = 0;

function newSlot(): Slot {
  const slot = new Slot(slots.length);
  if (slot.index * RECORD_WORDS >= records.length) {
    if (slot.index >= MOST_RECORDS) fail(`native code holds more than ${MOST_RECORDS} objects at once`);
    records = new Int32Array(addon.records(Math.max(slot.index * 2, 1024)));
    base = addon.addressOf(records);
  }
  slots.push(slot);
  return slot;
}

function pin(object: Held): Slot {
  const index = object.slotInC;
  const slot = index ? slots[index] : (unused.pop() ?? newSlot());
  if (slot.pins++ === 0) {
    slot.object = object;
    if (!index) object.slotInC = slot.index;
    if (slot.watcher === 0 && object.length === undefined && !isBox(object)) makeLasting(slot);
  }
  return slot;
}

function unpin(slot: Slot): void {
  if (--slot.pins > 0) return;
  const object = slot.object as Held;
  if (slot.object instanceof Str) slot.object.flags &= ~LENT;
  slot.object = null;
  records[slot.index * RECORD_WORDS + RECORD_EPOCH] = 0;
  if (slot.watcher !== 0) return;
  object.slotInC = 0;
  unused.push(slot);
}

function makeLasting(slot: Slot): void {
  slot.watcher = addon.watch(slot.object as Held);
  if (lasting.push(slot) < sweepAt) return;
  lasting = lasting.filter((candidate) => {
    if (addon.recall(candidate.watcher) !== undefined) return true;
    addon.unwatch(candidate.watcher);
    candidate.watcher = 0;
    unused.push(candidate);
    return false;
  });
  sweepAt = Math.max(lasting.length * 2, 4096);
}

/** Brings a record up to date, and returns its address. */
function describe({ index, object }: Slot): Address {
  const at = index * RECORD_WORDS;
  if (records[at + RECORD_EPOCH] === control[EPOCH]) return base + index * RECORD_BYTES;
  const { pointer = null, length = 0 } = object as Held;
  if (pointer === null || typeof pointer === "number") {
    writeAddress(records, at + POINTER, pointer ?? 0);
    records[at + DATA] = records[at + DATA + 1] = 0;
    records[at + LENGTH] = length;
    records[at + RECORD_EPOCH] = control[EPOCH];
  }
  return base + index * RECORD_BYTES;
}

function borrowSlot(object: Held): Slot {
  const slot = pin(object);
  if (slot.isBorrowed) {
    slot.pins--;
    return slot;
  }
  slot.isBorrowed = true;
  borrowed.push(slot);
  return slot;
}

/** A handle that takes no count, and is good until the running native method returns. */
export function borrow(object: Held | null): Address {
  return object === null ? 0 : describe(borrowSlot(object));
}

/** A handle on the mortal stack. */
export function mortal(object: Held | null): Address {
  if (object === null) return 0;
  const slot = pin(object);
  retain(object);
  slot.counts++;
  land(slot);
  control[MORTAL_TOP] = mortals.push(slot);
  return describe(slot);
}

/** A handle that is good until something takes the object over, however many calls later. */
export function floating(object: Held | null): Address {
  if (object === null) return 0;
  const slot = pin(object);
  if (slot.isFloating) unpin(slot);
  slot.isFloating = true;
  return describe(slot);
}

function land(slot: Slot): void {
  if (!slot.isFloating) return;
  slot.isFloating = false;
  unpin(slot);
}

/** SPVM takes over an object if it was floating. */
export function adopt<T extends Held | null>(object: T): T {
  if (object?.slotInC && slots[object.slotInC].isFloating) land(borrowSlot(object));
  return object;
}

/** The object has a holder, so its handle must outlive the scope that made it: until the method returns, or for good. */
export function keep<T extends Held | null>(object: T, forGood: boolean): T {
  if (object === null) return object;
  const slot = borrowSlot(object);
  land(slot);
  if (forGood && slot.watcher === 0) makeLasting(slot);
  return object;
}

/** A count that C takes for itself. */
export function hold(object: Held | null): Address {
  if (object === null) return 0;
  const slot = pin(retain(object));
  slot.counts++;
  land(slot);
  return describe(slot);
}

export function letGo(object: Held | null): void {
  if (object === null) return;
  const slot = slots[object.slotInC as number];
  if (slot.counts === 0) fail(`cannot give up a reference to this ${object.type.name}: native code holds none`);
  dropCount(slot);
  newEpoch();
}

function dropCount(slot: Slot): void {
  const { object } = slot;
  slot.counts--;
  unpin(slot);
  release(object);
}

/** Most objects are not counted, and of those only C's own references are known. */
export function referenceCount(object: Held): number {
  return object.refCount >= 0 ? object.refCount : slots[object.slotInC as number].counts;
}

export function leaveScope(top: number): void {
  if (top >= mortals.length) return;
  // A destructor that calls C has its scope above these.
  for (let index = Math.max(top, 0); index < mortals.length; index++) {
    const slot = mortals[index];
    mortals[index] = null;
    if (slot !== null) dropCount(slot);
  }
  while (mortals.length > Math.max(top, 0)) mortals.pop();
  control[MORTAL_TOP] = mortals.length;
  newEpoch();
}

export function returnBorrowed(top: number): void {
  while (borrowed.length > top) {
    const slot = borrowed.pop() as Slot;
    slot.isBorrowed = false;
    unpin(slot);
  }
}

export function objectAt(address: Address): Held | null {
  if (address === 0) return null;
  const slot = slots[(address - base) / RECORD_BYTES] as Slot | undefined;
  if (slot?.object) return slot.object;
  const object = slot?.watcher ? addon.recall(slot.watcher) : undefined;
  if (object === undefined) return fail(`0x${address.toString(16)} is not the handle of a live object`);
  borrowSlot(object);
  return object;
}

/** For an object that C holds: has C ask no more about it until the next epoch. */
export function refresh(object: Held): void {
  records[(object.slotInC as number) * RECORD_WORDS + RECORD_EPOCH] = 0;
  describe(slots[object.slotInC as number]);
}

/** The bytes of a string, followed by a zero. While it is lent, the string keeps no text that C could leave stale. */
function lend(string: Str): Int8Array {
  const { length, text } = string;
  let { room } = string;
  if (room === null || room.length <= length || room.length < LEAST_ROOM) {
    const old = room ?? string.bytes;
    room = string.room = allocate<Int8Array>(Int8Array, Math.max(length + 1, LEAST_ROOM));
    if (text !== null) writeText(room, 0, text);
    else copyNumbers(room, 0, old, 0, length);
    string.bytes = NO_BYTES;
  }
  room[length] = 0;
  if (!(string.flags & READ_ONLY)) {
    string.text = null;
    string.flags |= LENT;
  }
  return room;
}

/** Where the contents of a string or of an array of numbers are, for an object that C holds. Anything else gives 0. */
export function expose(object: Held): Address {
  const storage = object instanceof Str ? lend(object) : object instanceof NumberArray ? (object.store as Storage) : null;
  if (storage === null) return 0;
  const held: Held = object;
  if (held.storageInC !== storage) {
    held.storageInC = storage;
    held.addressInC = addon.addressOf(storage);
  }
  const slot = slots[held.slotInC as number];
  describe(slot);
  writeAddress(records, slot.index * RECORD_WORDS + DATA, held.addressInC as Address);
  return held.addressInC as Address;
}
