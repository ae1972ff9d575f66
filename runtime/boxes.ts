// The numeric objects and Bool. The runtime owns their constructors, so that boxing is one small allocation.
import { fail } from "./exceptions";
import { formatGeneral } from "./number-format";
import { doubleToInt, doubleToLong, longToFloat } from "./numbers";
import { BasicType, initPrototype, type Instance, type Numeric, type SpvmObject } from "./types";
import { defaultClassId } from "./unit";

export interface Box<T extends Numeric = number> extends Instance {
  $value: T;
  $unsigned: number;
  $is_read_only: number;
  /** How many bits an integer box holds, or 0 for Float and Double. Other objects lack it. */
  integerBits?: number;
}

export type BoxClass<T extends Numeric = number> = (new (value?: T) => Box<T>) & { prototype: Box<T> };

/** The types of the classes below, which every runtime in the process shares. */
export const BOX_TYPES = new Map<string, BasicType>();

function boxType(name: string): BasicType {
  const type = new BasicType(defaultClassId(name), name, "class");
  BOX_TYPES.set(name, type);
  return type;
}

function boxClass<T extends Numeric>(type: BasicType, integerBits: number | undefined, construct: (this: Box<T>, value?: T) => void): BoxClass<T> {
  initPrototype(construct.prototype, type);
  // Few boxes ever change these two, so the rest need no room for them.
  Object.assign(construct.prototype, { $unsigned: 0, $is_read_only: 0, integerBits });
  type.prototype = construct.prototype;
  type.construct = construct as never;
  return construct as never;
}

// Each constructor is written out, since V8 keeps what it learns about a store with the function's source.
const [BYTE, SHORT, INT, LONG, FLOAT, DOUBLE, BOOL] = ["Byte", "Short", "Int", "Long", "Float", "Double", "Bool"].map(boxType);

export const ByteBox = boxClass<number>(BYTE, 8, function (value = 0) {
  this.$value = value;
  if (BYTE.counted) this.refCount = 0;
});
export const ShortBox = boxClass<number>(SHORT, 16, function (value = 0) {
  this.$value = value;
  if (SHORT.counted) this.refCount = 0;
});
export const IntBox = boxClass<number>(INT, 32, function (value = 0) {
  this.$value = value;
  if (INT.counted) this.refCount = 0;
});
export const LongBox = boxClass<bigint>(LONG, 64, function (value = 0n) {
  this.$value = value;
  if (LONG.counted) this.refCount = 0;
});
export const FloatBox = boxClass<number>(FLOAT, 0, function (value = 0) {
  this.$value = value;
  if (FLOAT.counted) this.refCount = 0;
});
export const DoubleBox = boxClass<number>(DOUBLE, 0, function (value = 0) {
  this.$value = value;
  if (DOUBLE.counted) this.refCount = 0;
});
export const BoolBox = boxClass<number>(BOOL, undefined, function (value = 0) {
  this.$value = value;
});

export const TRUE = new BoolBox(1);
export const FALSE = new BoolBox(0);

const SHARED_INTS = 1024;
const sharedInts: Box[] = [];

/** For a program that cannot tell boxes apart. A new box in a long-lived container is what the collector finds most costly. */
function sharedInt(value: number): Box {
  return value >>> 0 < sharedInts.length ? sharedInts[value] : new IntBox(value);
}

/** Makes the boxes through `sharedInt`, so that V8 has seen both of its ways before it compiles it. */
export function shareInts(): typeof sharedInt {
  while (sharedInts.length < SHARED_INTS) sharedInts.push(sharedInt(sharedInts.length));
  return sharedInt;
}

export function isBox(object: SpvmObject | null): object is Box<Numeric> {
  return object !== null && (object as Box).integerBits !== undefined;
}

/** The number in a box, as its `unsigned` field says to read it. Undef is 0. */
export function boxedNumber(object: SpvmObject | null): Numeric {
  if (object === null) return 0;
  if (!isBox(object)) return fail(`cannot convert ${object.type.name} to a number`);
  const { $value: value, integerBits: bits } = object;
  if (!bits || !object.$unsigned || value >= 0) return value;
  return typeof value === "bigint" ? BigInt.asUintN(64, value) : value + 2 ** bits;
}

// The usual case of each conversion is kept apart, so that V8 inlines it.
export function unboxInt(object: SpvmObject | null): number {
  return object?.type === INT ? (object as Box).$value : convertToInt(object);
}

export function unboxLong(object: SpvmObject | null): bigint {
  return object?.type === LONG ? (object as Box<bigint>).$value : convertToLong(object);
}

export function unboxDouble(object: SpvmObject | null): number {
  return object?.type === DOUBLE ? (object as Box).$value : Number(boxedNumber(object));
}

function convertToInt(object: SpvmObject | null): number {
  const value = boxedNumber(object);
  if (typeof value === "bigint") return Number(BigInt.asIntN(32, value));
  return (object as Box | null)?.integerBits ? value | 0 : doubleToInt(value);
}

function convertToLong(object: SpvmObject | null): bigint {
  const value = boxedNumber(object);
  return typeof value === "bigint" ? BigInt.asIntN(64, value) : doubleToLong(value);
}

export function unboxFloat(object: SpvmObject | null): number {
  const value = boxedNumber(object);
  return typeof value === "bigint" ? longToFloat(value) : Math.fround(value);
}

export function boxToText(box: Box<Numeric>): string {
  return box.integerBits ? String(boxedNumber(box)) : formatGeneral(box.$value as number);
}
