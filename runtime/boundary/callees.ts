// Calls from SPVM to JavaScript that takes and returns JavaScript's own values: a user's native methods, and callbacks.
import type { ObjectArray } from "../arrays";
import { state } from "../exceptions";
import type { Value } from "../fields";
import { disown, retain } from "../lifetime";
import { flushStdout } from "../output";
import type { Runtime } from "../runtime";
import type { Str } from "../strings";
import type { BasicType, Instance, MethodFunction, Numeric, Ref, SpvmObject } from "../types";
import type { MethodInfo } from "../unit";
import type { JsFunction } from "./calls";
import { exportClass, handleFor } from "./classes";
import { type Callee, Crossing, FUNCTION_CLASS_SUFFIX, isFunctionClass, running } from "./crossing";
import { fromJsError } from "./errors";
import { toTypeError } from "./mismatch";
import { readNumbers, type Reference, resultsOf, writeNumbers } from "./numbers";
import { type Signature, signatureOf, type Slot } from "./signatures";
import { toJs } from "./to-js";
import { toSpvm } from "./to-spvm";

function lendReference(ref: Ref<Numeric>, { name, type }: Slot, label: string, crossing: Crossing): Reference {
  const reference = { value: readNumbers(type.basic, ref, 0) };
  const before = Array.from({ length: type.basic.width }, (_, field) => ref[field]);
  crossing.afterwards(() => {
    const numbers: Numeric[] = [];
    try {
      writeNumbers(reference.value, type.basic, numbers, 0);
    } catch (thrown) {
      throw toTypeError(thrown, `the value that ${label} leaves in ${name}`, type.name, "value");
    }
    for (const [field, number] of numbers.entries()) if (!Object.is(number, before[field])) ref[field] = number;
  });
  return reference;
}

function lendBytes(string: Str, crossing: Crossing): Uint8Array {
  const { buffer, byteOffset, length } = string.writeBytes();
  // It may have been read as text in between.
  crossing.afterwards(() => string.writeBytes());
  return typeof Buffer === "function" ? Buffer.from(buffer, byteOffset, length) : new Uint8Array(buffer, byteOffset, length);
}

function convertArguments(parameters: Slot[], values: unknown[], start: number, label: string, crossing: Crossing): unknown[] {
  const args: unknown[] = [];
  let at = start;
  for (const slot of parameters) {
    const { form, type } = slot;
    const value = values[at];
    if (form === "number" || value === null) args.push(value);
    else if (form === "mulnum") args.push(readNumbers(type.basic, values as Numeric[], at));
    else if (form === "reference") args.push(lendReference(value as Ref<Numeric>, slot, label, crossing));
    else if (form === "mutable") args.push(lendBytes(value as Str, crossing));
    else if (form === "rest") for (const item of (value as ObjectArray).elements()) args.push(toJs(item, crossing));
    else args.push(toJs(value as Value, crossing));
    at += form === "mulnum" ? type.basic.width : 1;
  }
  return args;
}

/** A multi-numeric result is a list of its fields. */
function convertResult({ form, type, typeName }: Slot, result: unknown, label: string, crossing: Crossing): Value | Numeric[] {
  try {
    if (form !== "mulnum") return form === "void" ? null : toSpvm(result, type, crossing);
    const fields: Numeric[] = [];
    writeNumbers(result, type.basic, fields, 0);
    return fields;
  } catch (thrown) {
    throw toTypeError(thrown, `the result of ${label}`, typeName, "result");
  }
}

/** The function that generated code calls for a native method. `find` gives its implementation. */
export function callingJs(runtime: Runtime, owner: BasicType, info: MethodInfo, find: (invocant: Instance) => JsFunction): MethodFunction {
  const isCallback = isFunctionClass(owner);
  const label = isCallback
    ? `the function for ${owner.name.slice(0, -FUNCTION_CLASS_SUFFIX.length)}`
    : `the native method ${owner.name}#${info.name}`;
  let signature: Signature | undefined;

  function callJs(implementation: JsFunction, values: unknown[], crossing: Crossing): Value | Numeric[] {
    const { parameters, result } = (signature ??= signatureOf(runtime, info));
    const args = convertArguments(parameters, values, info.static ? 0 : 1, label, crossing);
    const self = isCallback ? undefined : info.static ? exportClass(owner) : handleFor(values[0] as Instance, true);
    let returned: unknown;
    try {
      returned = implementation.apply(self, args);
    } finally {
      crossing.update();
    }
    return convertResult(result, returned, label, crossing);
  }

  return (...values: unknown[]): unknown => {
    const implementation = find(values[0] as Instance);
    // It may write to the console itself.
    flushStdout();
    const crossing = new Crossing();
    crossing.borrows = !isCallback;
    crossing.lends = true;
    const outer = running.callee;
    const { evalDepth } = state;
    const callee: Callee = isCallback ? {} : { owner, scope: [] };
    let result: Value | Numeric[] = null;
    try {
      running.callee = callee;
      // An exception in a call that it makes goes to JavaScript, so it needs its trace.
      state.evalDepth = 0;
      result = callJs(implementation, values, crossing);
      if (isObject(result)) retain(result);
    } catch (thrown) {
      throw fromJsError(thrown);
    } finally {
      running.callee = outer;
      state.evalDepth = evalDepth;
      if (callee.scope) for (const binding of callee.scope) binding.leaveScope();
      crossing.end();
    }
    if (isObject(result)) return disown(result);
    // Only now, since a destructor could have overwritten them.
    if (Array.isArray(result)) Object.assign(resultsOf((signature as Signature).result.type.basic), result);
    return result;
  };
}

function isObject(result: Value | Numeric[]): result is SpvmObject {
  return typeof result === "object" && result !== null && !Array.isArray(result);
}
