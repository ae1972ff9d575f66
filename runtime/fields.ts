// Fields, class variables and callbacks for native code, with the bookkeeping that generated code does inline.
import { missingMethod } from "./casts";
import { fail } from "./exceptions";
import { dropWeak, release, retain } from "./lifetime";
import type { BasicType, Instance, MethodFunction, Numeric, SpvmObject } from "./types";

export type Value = Numeric | SpvmObject | null;

function replace(holder: Record<string, unknown>, property: string, value: Value): void {
  const old = holder[property];
  holder[property] = value;
  if (typeof value !== "object") return;
  retain(value);
  release(old as SpvmObject | null);
}

/** Sets a field to a value of its type. Reading needs no helper: it is `object.$name`. */
export function setField(object: Instance, name: string, value: Value): void {
  const property = `$${name}` as const;
  if (object[property] === undefined) fail(`${object.type.name} has no field "${name}"`);
  if (object[`${property}$weak`]) dropWeak(object, property);
  if (object[`${property}$exists`] === 0) object[`${property}$exists`] = 1;
  replace(object as never, property, value);
}

/** Some classes of the library put work off. Their method `_settle` does it, so that their fields can be shown. */
export function settleFields(object: Instance): void {
  for (let type: BasicType | null = object.type; type !== null; type = type.parent) {
    if (type.info?.library) type.methods.get("_settle")?.(object);
  }
}

function classVarsHaving(type: BasicType, name: string): Record<string, unknown> {
  const vars = type.classVars;
  return vars !== null && Object.hasOwn(vars, name) ? vars : fail(`${type.name} has no class variable "${name}"`);
}

/** `name` includes the `$`. */
export function getClassVar(type: BasicType, name: string): Value {
  const value = classVarsHaving(type, name)[name];
  return value instanceof BigInt64Array ? value[0] : (value as Value);
}

export function setClassVar(type: BasicType, name: string, value: Value): void {
  const vars = classVarsHaving(type, name);
  if (typeof value === "bigint") (vars[name] as BigInt64Array)[0] = value;
  else replace(vars, name, value);
}

/**
 * Calls an instance method; an anon method's name is "". The caller must release an object that it returns.
 * The compiler keeps the methods of the interfaces that a native method takes, so those are safe to call.
 */
export function callMethod(object: SpvmObject, name: string, ...values: unknown[]): unknown {
  const method = (object as never as Record<string, MethodFunction | undefined>)[`m$${name}`];
  return (method ?? missingMethod(object, name))(object, ...values);
}

/** The generator form of an instance method, if it can block. It takes the invocant first. */
export function generatorForm(object: SpvmObject, name: string): ((...values: unknown[]) => Generator<void, unknown, void>) | undefined {
  return (object as never as Record<string, () => Generator<void, unknown, void>>)[`g$${name}`];
}
