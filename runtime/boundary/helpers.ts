// The part of the package's API that needs no compiler.
import { writeText } from "../byte-text";
import { currentRuntime } from "../runtime";
import { FUNCTION_CLASS_SUFFIX } from "./crossing";
import { describeValue } from "./mismatch";
import { bindingOf } from "./ownership";
import { textFromJs } from "./text";
import { Typed } from "./to-spvm";

export function toBytes(string: string): Uint8Array {
  if (typeof string !== "string") throw new TypeError(`toBytes takes a string, but is given ${describeValue(string)}`);
  const text = textFromJs(string);
  const bytes = typeof Buffer === "function" ? Buffer.alloc(text.length) : new Uint8Array(text.length);
  writeText(bytes, 0, text);
  return bytes;
}

export function withType(typeName: string, value: unknown): object | null {
  const runtime = currentRuntime();
  const className = typeof typeName === "string" ? /^([\w:]+)(?:\[\])*$/.exec(typeName)?.[1] : undefined;
  if (className === undefined) throw new TypeError(`withType takes the name of a type, such as "string[]", but is given ${describeValue(typeName)}`);
  if (!runtime.findBasicType(className)) throw new TypeError(`withType cannot use ${typeName}: the class ${className} is not loaded`);
  const type = runtime.type(typeName);
  if (!type.isObject) throw new TypeError(`withType makes objects, but ${typeName} is not an object type`);
  const hasFunction = [value].flat(type.dimension).some((item) => typeof item === "function" && !bindingOf(item));
  if (hasFunction && type.basic.category === "interface" && !runtime.findBasicType(className + FUNCTION_CLASS_SUFFIX)) {
    runtime.host.demandCallback?.(type.basic);
  }
  return value === null || value === undefined ? null : new Typed(type, value);
}

export function keep<T>(object: T): T {
  const binding = bindingOf(object);
  if (!binding?.isUsable) throw new TypeError(`keep takes a live SPVM object, but is given ${describeValue(object)}`);
  binding.own();
  return object;
}
