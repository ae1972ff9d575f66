// Values between JavaScript and SPVM.
import { enableOptions, NumberArray, numberArrayOf, ObjectArray, objectArrayOf } from "../arrays";
import { boxedNumber, DoubleBox, FALSE, IntBox, isBox, LongBox, TRUE } from "../boxes";
import { bytesToText } from "../byte-text";
import type { Value } from "../fields";
import { type Storage, STORAGE_CLASSES } from "../storage";
import { Str } from "../strings";
import { type Instance, type Numeric, OBJECT, OBJECT_ARRAY, type SpvmObject, STRING, type Type } from "../types";
import type { NumericName } from "../unit";
import { handleFor, targetOf } from "./handles";

/** A JavaScript value that does not fit. Whoever knows the method and the argument turns it into a TypeError. */
export class Mismatch {
  readonly found: unknown;

  constructor(found: unknown) {
    this.found = found;
  }
}

export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === "number" || typeof value === "bigint") return `the ${typeof value} ${value}`;
  if (typeof value !== "object") return `a ${typeof value}`;
  return targetOf(value)?.type.name ?? (value.constructor?.name || "an object");
}

const BITS = { byte: 8, short: 16, int: 32 };

export function toNumber(value: unknown, type: NumericName): Numeric {
  if (type === "long") {
    if (Number.isSafeInteger(value)) return BigInt(value as number);
    if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return value;
  } else if (typeof value === "number") {
    if (type === "float" || type === "double") return type === "float" ? Math.fround(value) : value;
    const spare = 32 - BITS[type];
    if ((value << spare) >> spare === value) return value | 0;
  }
  throw new Mismatch(value);
}

function toArray(value: unknown, type: Type): SpvmObject {
  const element = type.element as Type;
  const numeric = type.basic.numeric as NumericName;
  if (!element.isObject && value instanceof STORAGE_CLASSES[numeric]) return new NumberArray(type, value, value.length / type.basic.width);
  if (!Array.isArray(value)) throw new Mismatch(value);
  if (element.isObject) return objectArrayOf(type, Array.from(value, (item) => toObject(item, element)));
  return numberArrayOf(type, Array.from(value, (item) => toNumber(item, numeric)));
}

function toAnyObject(value: unknown): SpvmObject {
  if (typeof value === "string") return Str.fromUnicode(value);
  if (typeof value === "boolean") return value ? TRUE : FALSE;
  if (typeof value === "bigint") return new LongBox(toNumber(value, "long") as bigint);
  if (typeof value === "number") return Object.is(value | 0, value) ? new IntBox(value) : new DoubleBox(value);
  if (Array.isArray(value)) return toArray(value, OBJECT_ARRAY);
  if (Object.prototype.toString.call(value) !== "[object Object]") throw new Mismatch(value);
  return enableOptions(toArray(Object.entries(value as object).flat(), OBJECT_ARRAY));
}

export function toObject(value: unknown, type: Type): SpvmObject | null {
  if (value === null || value === undefined) return null;
  if (type === STRING && value instanceof Uint8Array) return new Str(bytesToText(value));
  const object = targetOf(value) ?? (type.element && (type.basic !== OBJECT || Array.isArray(value)) ? toArray(value, type) : toAnyObject(value));
  if (!type.accepts(object.type)) throw new Mismatch(value);
  return object;
}

export function toSpvm(value: unknown, type: Type): Value {
  return type.isObject ? toObject(value, type) : toNumber(value, type.basic.numeric as NumericName);
}

export function toJs(value: Value | undefined): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Str) return value.toUnicode();
  if (value instanceof NumberArray) return value.view() as Storage;
  if (value instanceof ObjectArray) return value.elements().map(toJs);
  if (value === TRUE || value === FALSE) return value === TRUE;
  return isBox(value) ? boxedNumber(value) : handleFor(value as Instance);
}
