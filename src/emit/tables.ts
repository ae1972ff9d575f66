// An array of literals that a method only looks into is made once, not on each call:
//
//   my $days = [31, 28, 31];  return $days->[$month];
import type { Local } from "../check/model";
import type { Expr } from "../check/typed";
import { isObjectArray } from "../check/types";
import * as es from "./es";
import { withoutRetyping } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { newString } from "./strings";

/** The shared array that can stand for a variable's first value, if the program cannot tell the difference. */
export function sharedTable(fn: FunctionScope, local: Local, written: Expr): es.Expression | undefined {
  const value = withoutRetyping(written);
  if (value.kind !== "arrayLiteral" || local.escapes !== 0 || fn.isCounted(local.type) || value.items.length === 0) return undefined;
  const items: es.Expression[] = [];
  for (const item of value.items) {
    if (item.kind === "constant") items.push(es.number(item.value));
    else if (item.kind === "string" && fn.facts.sharesStrings) items.push(newString(fn, es.string(item.text), true));
    else return undefined;
  }
  const { unit } = fn;
  const type = unit.type(value.type);
  return unit.constant(`table$$${++unit.tables}`, () => es.call(unit.runtime(isObjectArray(value.type) ? "objectArrayOf" : "numberArrayOf"), [type, es.array(items)]));
}
