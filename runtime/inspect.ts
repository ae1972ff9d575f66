// The operators that show a program to its author: dump, address, warn, diag, caller and break_point.
import { NumberArray, ObjectArray } from "./arrays";
import { encodeUtf8 } from "./byte-text";
import { fail } from "./exceptions";
import { setField, settleFields } from "./fields";
import { formatGeneral } from "./number-format";
import { currentConsole, writeStderr } from "./output";
import { currentRuntime } from "./runtime";
import { Str } from "./strings";
import { currentFrames, formatFrames } from "./trace";
import type { Instance, Numeric, SpvmObject } from "./types";

const addresses = new WeakMap<object, number>();
let nextAddress = 0x10000000;

/** V8 moves objects, so each gets a made-up address when first asked. It is unique and stays the same. */
export function addressOf(target: object | null): number {
  if (target === null) return 0;
  let address = addresses.get(target);
  if (address === undefined) addresses.set(target, (address = nextAddress += 16));
  return address;
}

export function addressText(target: object | null): string {
  return `0x${addressOf(target).toString(16)}`;
}

function dumpNumber(value: Numeric, typeName: string | null): string {
  return typeName === "float" || typeName === "double" ? formatGeneral(value as number) : String(value);
}

function dumpItems(open: string, items: string[], close: string, indent: string): string {
  return `${open}\n${items.map((item) => `${indent}  ${item},\n`).join("")}${indent}${close}`;
}

function dumpNumbers(array: NumberArray, indent: string): string[] {
  const { numeric, width, fields } = array.type.basic;
  const numbers = Array.from(array.view() as ArrayLike<Numeric>, (value) => dumpNumber(value, numeric));
  if (fields.length === 0) return numbers;
  return Array.from({ length: array.length }, (_, i) =>
    dumpItems("{", fields.map(({ name }, field) => `${name} => ${numbers[i * width + field]}`), "}", indent));
}

function dumpValue(object: SpvmObject | null, indent: string, seen: Set<SpvmObject>): string {
  if (object === null) return "undef";
  if (object instanceof Str) {
    return `"${object.toText().replace(/[^ -~]/g, (char) => `\\x{${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}}`)}"`;
  }
  const address = addressText(object);
  if (seen.has(object)) return `REUSE_OBJECT(${address})`;
  seen.add(object);
  const inner = `${indent}  `;
  if (object instanceof NumberArray || object instanceof ObjectArray) {
    const items = object instanceof NumberArray ? dumpNumbers(object, inner) : object.elements().map((item) => dumpValue(item, inner, seen));
    return dumpItems("[", items, `] : ${object.type.name}(${address})`, indent);
  }
  settleFields(object as Instance);
  const items = object.type.basic.fields.map(({ name, type }) => {
    const value = (object as Instance)[`$${name}`];
    return `${name} => ${typeof value === "object" ? dumpValue(value as SpvmObject | null, inner, seen) : dumpNumber(value as Numeric, type)}`;
  });
  return dumpItems(`${object.type.name} (${address}) {`, items, "}", indent);
}

export function dumpText(object: SpvmObject | null): string {
  return dumpValue(object, "", new Set());
}

/** What `warn` shows for an object. */
export function warningText(object: SpvmObject | null): string {
  if (object === null) return "undef";
  return object instanceof Str ? object.toText() : `${object.type.name}(${addressText(object)})`;
}

export function warn(text: string): void {
  writeStderr(`${text}\n${formatFrames(currentFrames(1).slice(0, 1))}\n`);
}

export function diag(text: string): void {
  writeStderr(`${text}\n${formatFrames(currentFrames())}\n`);
}

/** Level 0 is the place that called the running method. The outermost method has no such place, and gives its own. */
export function caller(level: number): Instance {
  if (level < 0) fail(`the level of caller must not be negative, but it is ${level}`);
  const frames = currentFrames(level + 2);
  if (level >= frames.length) fail(`caller ${level} is too deep: the call stack has ${frames.length} levels`);
  const site = frames[level + 1] ?? frames[level];
  const info = currentRuntime().instantiate("CallerInfo");
  setField(info, "method_abs_name", new Str(site.method));
  setField(info, "file", new Str(encodeUtf8(site.file)));
  setField(info, "line", site.line);
  return info;
}

export function breakPoint(): void {
  writeStderr(`[Break Point] Press Enter to go on.\n${formatFrames(currentFrames(1).slice(0, 1))}`);
  while (currentConsole().readLine()) writeStderr("Press Enter on an empty line to go on.\n");
}
