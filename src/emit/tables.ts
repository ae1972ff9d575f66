// Arrays that a method lists and then only looks into.
//
//   my $days = [31, 28, 31];  return $days->[$month];       is made once, not on each call
//   for my $next (@{[$at - 1, $at + 1]}) { ... }            needs no typed array, which is slow to make
import type { Local } from "../check/model";
import type { Expr, ExprOf } from "../check/typed";
import { elementType, isNumeric, isObjectArray } from "../check/types";
import { emitItems, MOST_SAVED_ITEMS } from "./arrays";
import * as es from "./es";
import { withoutRetyping } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { newString } from "./strings";

/** What can stand for a variable's first value, if that is such an array. */
export function emitTable(fn: FunctionScope, local: Local, written: Expr): es.Expression | undefined {
  const value = withoutRetyping(written);
  if (value.kind !== "arrayLiteral" || local.escapes !== 0 || fn.isCounted(local.type) || value.items.length === 0) return undefined;
  const shared = sharedTable(fn, value);
  if (shared || !isNumeric(elementType(value.type)) || value.items.length > MOST_SAVED_ITEMS) return shared;
  return es.construct(fn.unit.runtime("NumberArray"), [fn.unit.type(value.type), emitItems(fn, value.items), es.number(value.items.length)]);
}

function sharedTable(fn: FunctionScope, value: ExprOf<"arrayLiteral">): es.Expression | undefined {
  const items: es.Expression[] = [];
  for (const item of value.items) {
    if (item.kind === "constant") items.push(es.number(item.value));
    else if (item.kind === "string" && fn.facts.sharesStrings) items.push(newString(fn, es.string(item.text), true));
    else return undefined;
  }
  const { unit } = fn;
  const type = unit.type(value.type);
  const make = unit.runtime(isObjectArray(value.type) ? "objectArrayOf" : "numberArrayOf");
  return unit.constant(`table$$${++unit.tables}`, () => es.call(make, [type, es.array(items)]));
}
