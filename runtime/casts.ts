// Run-time type tests. Generated code tries `instanceof` or `===` first, and comes here for the rest.
import { boxToText, isBox } from "./boxes";
import { fail } from "./exceptions";
import { currentRuntime } from "./runtime";
import { Str } from "./strings";
import type { SpvmObject, Type } from "./types";

export function isa(object: SpvmObject | null, type: Type): boolean {
  return object !== null && type.accepts(object.type);
}

export function cast<T extends SpvmObject | null>(object: T, type: Type): T {
  if (object === null || type.accepts(object.type)) return object;
  return fail(`cannot cast ${object.type.name} to ${type.name}`);
}

/** A string stays itself, and a numeric object becomes its text. */
export function castToString(object: SpvmObject | null): Str | null {
  if (object === null || object instanceof Str) return object;
  const { name } = object.type;
  return isBox(object) ? new Str(boxToText(object)) : fail(`cannot cast ${name} to string`);
}

/** Checks an argument of a method that takes a narrower type than the one it was called through. */
export function checkArgument(object: SpvmObject | null, type: Type, parameter: string, method: string): void {
  if (object === null || type.accepts(object.type)) return;
  fail(`the argument ${parameter} of ${method} must be ${type.name}, but it is ${object.type.name}`);
}

export function missingMethod(object: SpvmObject, methodName: string): never {
  return fail(`${object.type.name} has no method "${methodName}"`);
}

export function isaError(errorId: number, type: Type): boolean {
  const errorType = currentRuntime().basicTypes[errorId];
  return errorType !== undefined && type.accepts(errorType);
}

export function typeName(object: SpvmObject | null): Str | null {
  return object === null ? null : new Str(object.type.name);
}
