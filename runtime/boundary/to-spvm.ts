// JavaScript values on their way in to SPVM.
import { enableOptions, newNumberArray, newObjectArray, NumberArray, type ObjectArray } from "../arrays";
import { BOX_TYPES, type BoxClass, DoubleBox, FALSE, IntBox, LongBox, TRUE } from "../boxes";
import { bytesToText } from "../byte-text";
import type { Value } from "../fields";
import { retain } from "../lifetime";
import { bringUpToDate } from "../relink";
import { currentRuntime } from "../runtime";
import { type Storage, STORAGE_CLASSES } from "../storage";
import { Str } from "../strings";
import { type BasicType, type Instance, type Numeric, OBJECT, OBJECT_ARRAY, type SpvmObject, STRING, type Type } from "../types";
import { BOX_NAMES, type NumericName, NUMERIC_NAMES } from "../unit";
import { arrayTypes, type Crossing, FUNCTION_CLASS_SUFFIX } from "./crossing";
import { Mismatch, within } from "./mismatch";
import { readNumbers, toNumber, writeNumbers } from "./numbers";
import { bindingOf } from "./ownership";
import { textFromJs } from "./text";
import { toJs } from "./to-js";

/** A value with the SPVM type that it is to have, where the declared type does not tell. */
export class Typed {
  readonly type: Type;
  readonly value: unknown;

  constructor(type: Type, value: unknown) {
    this.type = type;
    this.value = value;
  }
}

const TYPED_ARRAYS: Record<string, NumericName | undefined> = {
  Int8Array: "byte", Uint8Array: "byte", Uint8ClampedArray: "byte", Int16Array: "short", Uint16Array: "short", Int32Array: "int",
  Uint32Array: "int", BigInt64Array: "long", BigUint64Array: "long", Float32Array: "float", Float64Array: "double",
};

// Not `instanceof`, here or below: a test runner has several realms, each with its own classes.
function numbersIn(value: unknown): NumericName | undefined {
  return ArrayBuffer.isView(value) ? TYPED_ARRAYS[(value as Storage)[Symbol.toStringTag]] : undefined;
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The same memory, as the signed class that generated code expects. */
function storageOf(view: Storage, numeric: NumericName): Storage {
  const Class = STORAGE_CLASSES[numeric];
  if (view.length >= 2 ** 31) throw new Mismatch(view, `it has ${view.length} elements, and an SPVM array has at most ${2 ** 31 - 1}`);
  return view instanceof Class ? view : new Class(view.buffer as ArrayBuffer, view.byteOffset, view.length);
}

function shareNumbers(view: Storage, type: Type): NumberArray {
  const { width, numeric, name } = type.basic;
  if (view.length % width !== 0) throw new Mismatch(view, `its length, ${view.length}, is not a multiple of the ${width} fields of ${name}`);
  return new NumberArray(type, storageOf(view, numeric as NumericName), view.length / width);
}

function copyNumbers(items: unknown[], type: Type, crossing: Crossing): NumberArray {
  const { basic } = type;
  const { width } = basic;
  const array = newNumberArray(type, items.length);
  let index = 0;
  try {
    for (; index < array.length; index++) writeNumbers(items[index], basic, array.store, index * width);
  } catch (thrown) {
    throw within(`[${index}]`, thrown);
  }
  const before = newNumberArray(type, array.length).store;
  before.set(array.store as never);
  crossing.afterwards(() => {
    const { store, length } = array;
    for (let at = 0; at < length * width; at++) {
      if (!Object.is(store[at], before[at])) Reflect.set(items, Math.floor(at / width), readNumbers(basic, store, at - (at % width)));
    }
    if (length * width !== before.length) Reflect.set(items, "length", length);
  });
  return array;
}

/** `label` names an item's place, for a message. */
function copyObjects(source: object, items: unknown[], type: Type, crossing: Crossing, label: (index: number) => string): ObjectArray {
  const array = crossing.hold(newObjectArray(type, items.length));
  crossing.seen.set(source, array);
  let index = 0;
  try {
    for (; index < array.length; index++) array.data[index] = retain(toObject(items[index], type.element as Type, crossing));
  } catch (thrown) {
    throw within(label(index), thrown);
  }
  return array;
}

/** Makes `items` show what SPVM did to their copy. An element that only moved stays the same JavaScript value. */
function updateItems(items: unknown[], array: ObjectArray, before: (SpvmObject | null)[], crossing: Crossing): void {
  const { data, length } = array;
  if (length === before.length && before.every((element, index) => element === data[index])) return;
  const given = new Map(before.map((element, index) => [element, items[index]]));
  for (const [index, element] of array.elements().entries()) {
    if (element !== before[index]) Reflect.set(items, index, (element && given.get(element)) ?? toJs(element, crossing));
  }
  Reflect.set(items, "length", length);
}

function toArray(items: unknown[], type: Type, crossing: Crossing): SpvmObject {
  if (!(type.element as Type).isObject) return copyNumbers(items, type, crossing);
  const seen = crossing.seen.get(items) as ObjectArray | undefined;
  if (seen?.type === type) return seen;
  const array = copyObjects(items, items, type, crossing, (index) => `[${index}]`);
  const before = array.elements();
  crossing.afterwards(() => updateItems(items, array, before, crossing));
  return array;
}

function toOptions(object: Record<string, unknown>, crossing: Crossing): SpvmObject {
  const seen = crossing.seen.get(object) as ObjectArray | undefined;
  if (seen) return seen;
  const pairs = Object.entries(object).filter(([, value]) => value !== undefined).flat();
  return enableOptions(copyObjects(object, pairs, OBJECT_ARRAY, crossing, (index) => `.${pairs[index - 1]}`));
}

const functionObjects = new WeakMap<BasicType, WeakMap<object, Instance>>();

/** The same function always gives the same object, so SPVM can find a listener again to remove it. */
function toCallback(callback: object, type: Type): Instance {
  const made = type.dimension === 0 ? currentRuntime().findBasicType(type.name + FUNCTION_CLASS_SUFFIX) : undefined;
  if (!made?.construct) throw new Mismatch(callback, type === OBJECT ? 'name its interface, as in withType("Callback", f)' : undefined);
  let objects = functionObjects.get(made);
  if (!objects) functionObjects.set(made, (objects = new WeakMap()));
  let object = objects.get(callback);
  if (!object) objects.set(callback, (object = Object.assign(new made.construct(), { pointer: callback })));
  return object;
}

function toBox(value: number | bigint, type: Type): SpvmObject {
  const declared = type.dimension === 0 && BOX_TYPES.has(type.name) ? NUMERIC_NAMES[BOX_NAMES.indexOf(type.name)] : undefined;
  if (declared) return new (type.basic.construct as BoxClass<Numeric>)(toNumber(value, declared));
  if (typeof value === "bigint") return new LongBox(toNumber(value, "long") as bigint);
  return Object.is(value | 0, value) ? new IntBox(value) : new DoubleBox(value);
}

function fromView(view: Storage, numeric: NumericName, type: Type): SpvmObject {
  if (numeric === "byte" && (type === STRING || (type === OBJECT && "readUInt8" in view))) return new Str(bytesToText(view as Int8Array));
  return shareNumbers(view, type.dimension === 1 && type.basic.numeric === numeric ? type : currentRuntime().basicType(numeric).arrayOf());
}

function convert(value: NonNullable<unknown>, type: Type, crossing: Crossing): SpvmObject {
  if (typeof value === "string") return new Str(textFromJs(value));
  if (typeof value === "number" || typeof value === "bigint") return toBox(value, type);
  if (typeof value === "boolean") return value ? TRUE : FALSE;
  const numeric = numbersIn(value);
  if (numeric) return fromView(value as Storage, numeric, type);
  if (Array.isArray(value) && (type === OBJECT || type.element)) {
    const known = type.basic.numeric === null ? arrayTypes.get(value) : undefined;
    return toArray(value, known && type.accepts(known) ? known : type === OBJECT ? OBJECT_ARRAY : type, crossing);
  }
  const binding = bindingOf(value);
  if (binding?.isUsable) return bringUpToDate(binding);
  if (binding) throw new Mismatch(value);
  if (typeof value === "function") return toCallback(value, type);
  if (value instanceof Typed) return toObject(value.value, value.type, crossing) as SpvmObject;
  if (type.basic === OBJECT && isPlainObject(value)) return toOptions(value, crossing);
  throw new Mismatch(value);
}

/** The object lives at least until the crossing ends. */
export function toObject(value: unknown, type: Type, crossing: Crossing): SpvmObject | null {
  if (value === null || value === undefined) return null;
  const object = convert(value, type, crossing);
  if (!type.accepts(object.type)) throw new Mismatch(value instanceof Typed ? value.value : value);
  return crossing.hold(object);
}

/** SPVM changes the bytes of a Buffer in place. */
export function toMutableString(value: unknown, crossing: Crossing): SpvmObject | null {
  if (numbersIn(value) !== "byte") return toObject(value, STRING, crossing);
  return crossing.hold(Str.ofBytes(storageOf(value as Storage, "byte") as Int8Array));
}

/** For any type that takes one value: all but the multi-numeric ones and references. */
export function toSpvm(value: unknown, type: Type, crossing: Crossing): Value {
  return type.isObject ? toObject(value, type, crossing) : toNumber(value, type.basic.numeric as NumericName);
}
