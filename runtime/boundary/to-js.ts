// SPVM values on their way out to JavaScript.
import { isOptions, NumberArray, ObjectArray } from "../arrays";
import { boxedNumber, FALSE, isBox, TRUE } from "../boxes";
import type { Value } from "../fields";
import { Str } from "../strings";
import type { Instance, Numeric, Type } from "../types";
import { handleFor } from "./classes";
import { arrayTypes, type Crossing, isFunctionClass } from "./crossing";
import { toTypeError, within } from "./mismatch";
import { readNumbers, writeNumbers } from "./numbers";
import { textToJs } from "./text";
import { toObject } from "./to-spvm";

/** Stores each of `items` in the array that they were copied from, when JavaScript is done with them. */
function lend(items: unknown[], array: NumberArray | ObjectArray, crossing: Crossing, store: (item: unknown, index: number) => void): void {
  const { length } = items;
  crossing.hold(array);
  crossing.afterwards(() => {
    if (items.length !== length) array.resize(items.length);
    for (let index = 0; index < Math.min(items.length, array.length); index++) {
      try {
        store(items[index], index);
      } catch (thrown) {
        throw toTypeError(within(`[${index}]`, thrown), "an array that SPVM passed", `still ${array.type.name}`, "its ");
      }
    }
  });
}

function fromMulnums(array: NumberArray, crossing: Crossing): unknown[] {
  const { basic } = array.type;
  const items = Array.from({ length: array.length }, (_, index) => readNumbers(basic, array.store, index * basic.width));
  arrayTypes.set(items, array.type);
  if (!crossing.lends) return items;
  const before = array.view().slice();
  lend(items, array, crossing, (item, index) => {
    const numbers: Numeric[] = [];
    writeNumbers(item, basic, numbers, 0);
    for (const [field, number] of numbers.entries()) {
      const at = index * basic.width + field;
      if (!Object.is(number, before[at])) array.store[at] = number;
    }
  });
  return items;
}

function fromObjects(array: ObjectArray, crossing: Crossing): unknown[] {
  const items: unknown[] = [];
  crossing.seen.set(array, items);
  arrayTypes.set(items, array.type);
  for (let index = 0; index < array.length; index++) items.push(toJs(array.data[index], crossing));
  if (!crossing.lends) return items;
  const before = [...items];
  const elements = array.elements().map((element) => crossing.hold(element));
  let moved: Map<unknown, (typeof elements)[number]> | undefined;
  lend(items, array, crossing, (item, index) => {
    if (Object.is(item, before[index])) return;
    moved ??= new Map(before.map((given, position) => [given, elements[position]]));
    const element = array.type.element as Type;
    array.set(index, moved.get(item) ?? toObject(item, element, crossing));
  });
  return items;
}

function hasKeys(array: ObjectArray): boolean {
  return isOptions(array) === 1 && array.length % 2 === 0 && array.elements().every((element, index) => index % 2 === 1 || element instanceof Str);
}

function fromOptions(array: ObjectArray, crossing: Crossing): object {
  const options = {};
  crossing.seen.set(array, options);
  for (let index = 0; index < array.length; index += 2) {
    // Assigning would treat the key "__proto__" specially.
    const property = { value: toJs(array.data[index + 1], crossing), enumerable: true, writable: true, configurable: true };
    Object.defineProperty(options, toJs(array.data[index], crossing) as string, property);
  }
  return options;
}

export function toJs(value: Value | undefined, crossing: Crossing): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Str) return textToJs(value.toText());
  if (value instanceof NumberArray) return value.type.basic.category === "mulnum" ? fromMulnums(value, crossing) : value.view();
  if (value instanceof ObjectArray) return crossing.seen.get(value) ?? (hasKeys(value) ? fromOptions(value, crossing) : fromObjects(value, crossing));
  if (value === TRUE || value === FALSE) return value === TRUE;
  if (isBox(value)) return boxedNumber(value);
  return isFunctionClass(value.type) ? (value as Instance).pointer : handleFor(value as Instance, crossing.borrows);
}
