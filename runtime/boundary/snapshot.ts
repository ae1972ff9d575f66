// A copy of an object as plain JavaScript values, for `console.log` to show. It runs none of the user's code.
import { NumberArray, ObjectArray } from "../arrays";
import { boxedNumber, FALSE, isBox, TRUE } from "../boxes";
import { settleFields, type Value } from "../fields";
import { Str } from "../strings";
import type { Instance, SpvmObject } from "../types";
import { isFunctionClass } from "./crossing";
import { readNumbers } from "./numbers";
import { textToJs } from "./text";

const MOST_LEVELS = 200;

/** A Hash shows its keys, not how it stores them. */
function propertiesOf(object: Instance): [string, unknown][] {
  settleFields(object);
  if (object.type.name !== "Hash" || !("slots" in object)) return object.type.fields.map(({ name }) => [name, object[`$${name}`]]);
  const entries = (object.$entries as ObjectArray<Instance>).elements().filter((entry) => entry !== null);
  return entries.map((entry) => [textToJs((entry.$key as Str).toText()), entry.$value]);
}

export function snapshotOf(root: Instance, depth: number): unknown {
  const copies = new Map<SpvmObject, object>();

  function copy(value: Value, levels: number): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof Str) return textToJs(value.toText());
    if (value === TRUE || value === FALSE) return value === TRUE;
    if (value !== root && isBox(value)) return boxedNumber(value);
    if (isFunctionClass(value.type)) return (value as Instance).pointer;
    if (!(value instanceof NumberArray)) return copies.get(value) ?? copyContainer(value, levels);
    const { basic } = value.type;
    if (basic.category !== "mulnum") return value.view();
    return Array.from({ length: value.length }, (_, index) => readNumbers(basic, value.store, index * basic.width));
  }

  function copyContainer(object: SpvmObject, levels: number): object {
    const isArray = object instanceof ObjectArray;
    // Node shows the name of an object's constructor.
    const made = isArray ? [] : (new (Object.defineProperty(function () {}, "name", { value: object.type.name }) as never as new () => object)());
    if (levels >= 0) copies.set(object, made);
    for (const [key, child] of isArray ? object.elements().entries() : propertiesOf(object as Instance)) {
      // Node does not show what lies deeper, but it does tell whether there is anything.
      Object.defineProperty(made, key, { value: levels >= 0 ? copy(child as Value, levels - 1) : undefined, enumerable: true });
    }
    return made;
  }

  return copy(root, Math.min(depth, MOST_LEVELS));
}
