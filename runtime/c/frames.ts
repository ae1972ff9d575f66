// C's `stack`, and how values of each type lie in it. A position counts values of 8 bytes from the start of the first frame.
import {
  fail, floatResults, intResults, longResults, type Numeric, NUMERIC_NAMES, type Ref, type Runtime, type Storage, STORAGE_CLASSES, type Type,
  type TypeName,
} from "#runtime";
import { addon, type Address, readAddress, writeAddress } from "./bridge";

/** The six numeric kinds come first, in the order of NUMERIC_NAMES. */
export const [BYTE, SHORT, INT, LONG, FLOAT, DOUBLE, OBJECT, REFERENCE, VOID] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

export interface Shape {
  kind: number;
  type: Type;
  /** How many values it takes in a frame. */
  width: number;
  isMulnum: boolean;
}

export function shapeOf(runtime: Runtime, name: TypeName): Shape {
  const type = runtime.type(name);
  const { numeric, width, category } = type.basic;
  if (name.endsWith("*")) return { kind: REFERENCE, type, width: 1, isMulnum: false };
  if (type.isObject || numeric === null) return { kind: type.isObject ? OBJECT : VOID, type, width: 1, isMulnum: false };
  return { kind: NUMERIC_NAMES.indexOf(numeric), type, width, isMulnum: category === "mulnum" };
}

let views: [Int8Array, Int16Array, Int32Array, BigInt64Array, Float32Array, Float64Array];
let words: Int32Array;
let longs: BigInt64Array;
let floats: Float32Array;
let doubles: Float64Array;
let base: Address;

export function viewFrames(): void {
  views = NUMERIC_NAMES.map((name) => new STORAGE_CLASSES[name](addon.frames as never)) as typeof views;
  [, , words, longs, floats, doubles] = views;
  base = addon.addressOf(words);
}

export function positionOf(stack: Address): number {
  const position = (stack - base) / 8;
  return doubles[position] === undefined ? fail(`0x${stack.toString(16)} is not the address of a stack`) : position;
}

export function addressAt(position: number): Address {
  return base + position * 8;
}

export function writeNumber(position: number, kind: number, value: Numeric): void {
  if (kind <= INT) words[position * 2] = value as number;
  else if (kind === DOUBLE) doubles[position] = value as number;
  else if (kind === LONG) longs[position] = value as bigint;
  else floats[position * 2] = value as number;
}

export function readNumber(position: number, kind: number): Numeric {
  switch (kind) {
    case INT: return words[position * 2];
    case DOUBLE: return doubles[position];
    case LONG: return longs[position];
    case FLOAT: return floats[position * 2];
    case SHORT: return (words[position * 2] << 16) >> 16;
    default: return (words[position * 2] << 24) >> 24;
  }
}

export function writePointer(position: number, address: Address): void {
  writeAddress(words, position * 2, address);
}

export function readPointer(position: number): Address {
  return readAddress(words, position * 2);
}

/** Where compiled code passes the fields of a multi-numeric result. */
export function resultsOf(kind: number): Ref<Numeric> {
  return kind === LONG ? longResults : kind <= INT ? intResults : floatResults;
}

function viewFor({ basic }: Type): Storage {
  return views[NUMERIC_NAMES.indexOf(basic.numeric as never)];
}

/** How many values of a frame the variable behind a reference takes. Its fields are packed, as in a C array. */
export function variableSize(type: Type): number {
  return Math.ceil((viewFor(type).BYTES_PER_ELEMENT * type.basic.width) / 8);
}

/** Copies a variable into a frame, or back out of it. */
export function copyVariable(position: number, type: Type, variable: Ref<Numeric>, isInward: boolean): void {
  const view = viewFor(type);
  const numbers: Ref<Numeric> = view;
  const first = (position * 8) / view.BYTES_PER_ELEMENT;
  for (let field = 0; field < type.basic.width; field++) {
    if (isInward) numbers[first + field] = variable[field];
    else variable[field] = numbers[first + field];
  }
}

const scratch = new BigInt64Array(255);

/** Numbers from anywhere in C's memory. */
export function readMemory(address: Address, { basic }: Type): Storage {
  const numbers = new STORAGE_CLASSES[basic.numeric as "int"](scratch.buffer, 0, basic.width);
  addon.copy(addon.addressOf(scratch), address, numbers.byteLength);
  return numbers.slice();
}

export function writeMemory(address: Address, numbers: Storage): void {
  addon.copy(address, addon.addressOf(numbers), numbers.byteLength);
}
