// The typed arrays that longs pass through are constants, and V8 compiles in their addresses. But it does not when it compiles
// a method while a loop of it runs, which makes the loop three times slower. A function that returns one is still inlined then,
// and still gives a constant, so each loop asks again:
//
//   for (...) { const longs = longs$$get(); longs[0] = ... }
import * as es from "./es";
import type { FunctionScope } from "./function-scope";

const FIXED_ARRAYS = new Set(["longs", "longStack", "longResults", "scratch", "halves", "POWERS_OF_TWO"]);

function collect(node: unknown, found: Set<string>): void {
  if (typeof node !== "object" || node === null) return;
  const { type, object } = node as { type?: string; object?: { name?: string } };
  if (type === "MemberExpression" && FIXED_ARRAYS.has(object?.name ?? "")) found.add(object?.name as string);
  // An inner loop has asked for itself.
  if (type !== "ForStatement") for (const key in node) if (key !== "loc") collect(node[key as keyof object], found);
}

/** The arrays that `code` indexes. */
export function fixedArraysIn(fn: FunctionScope, code: unknown): string[] {
  const names = new Set<string>();
  collect(code, names);
  // A generator has slots of its own.
  if (fn.isGenerator) names.delete("longs");
  return [...names];
}

/** The declarations to start a loop's body with. */
export function fetchFixedArrays(fn: FunctionScope, body: es.Statement[]): es.Statement[] {
  return fixedArraysIn(fn, body).map((name) =>
    es.declare("const", es.id(name), es.call(fn.unit.constant(`${name}$$get`, () => es.fn([], [es.returning(es.id(name))])), [])));
}
