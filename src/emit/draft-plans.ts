// Which methods gain from a draft form (see drafts.ts), and which of their variables can be the draft itself.
import type { Facts } from "../analysis/facts";
import type { Local, MethodBody, MethodDef } from "../check/model";
import type { Expr, ExprOf } from "../check/typed";
import { isInteger, isLong, isString } from "../check/types";
import { childrenOf, type Node } from "../check/walk";
import { findTextVariables } from "./bare-text";
import { withoutRetyping } from "./expressions";

export function isConcatenation(expr: Expr): expr is ExprOf<"operation"> & { name: "concat" } {
  return expr.kind === "operation" && expr.name === "concat";
}

/** The variable that a text starts with. */
export function headOf(text: Expr): Local | undefined {
  let expr = withoutRetyping(text);
  while (isConcatenation(expr)) expr = withoutRetyping(expr.operands[0]);
  return expr.kind === "local" ? expr.local : undefined;
}

/** A draft is quicker than joining for an int, and slower for a string that is no literal. */
export function gainOf(text: Expr, draftVariable?: Local): number {
  let gain = 0;
  const pending = [withoutRetyping(text)];
  for (const expr of pending) {
    if (isConcatenation(expr)) pending.push(...expr.operands.map(withoutRetyping));
    else if (expr.kind === "operation" && expr.name === "numberToString") gain += isInteger(expr.operands[0].type) && !isLong(expr.operands[0].type) ? 1 : -1;
    else if (expr.kind !== "string" && !(expr.kind === "local" && expr.local === draftVariable)) gain--;
  }
  return gain;
}

interface Plan {
  variable: Local | undefined;
  gain: number;
}

function makePlan(facts: Facts, body: MethodBody): Plan {
  const returned: Expr[] = [];
  const assigned: [Local, Expr][] = [];
  /** How often each variable is named, less the times that a draft allows. */
  const otherUses = new Map<Local | undefined, number>();
  const count = (local: Local | undefined, change: number): unknown => otherUses.set(local, (otherUses.get(local) ?? 0) + change);
  const pending: [Node, boolean][] = [[body.block, false]];
  for (const [node, isInExpression] of pending) {
    if (node.kind === "local") count(node.local, 1);
    if (node.kind === "declare" && node.value) assigned.push([node.local, node.value]);
    if (node.kind === "return" && node.value) {
      returned.push(withoutRetyping(node.value));
      count(headOf(node.value), -1);
    }
    if (node.kind === "expression" && !isInExpression && node.expression.kind === "assign" && node.expression.target.kind === "local") {
      const { local } = node.expression.target;
      assigned.push([local, node.expression.value]);
      count(local, headOf(node.expression.value) === local ? -2 : -1);
    }
    for (const child of childrenOf(node)) pending.push([child, isInExpression || "type" in node]);
  }
  const texts = findTextVariables(facts, body);
  const variable = returned.map(headOf).find((head) => head && texts.get(head)?.isPart === false && otherUses.get(head) === 0);
  const written = [...returned.filter(isConcatenation), ...assigned.filter(([local]) => local === variable).map(([, value]) => value)];
  return { variable, gain: written.reduce((sum, text) => sum + gainOf(text, variable), 0) };
}

const plans = new WeakMap<Facts, Map<MethodBody, Plan>>();

function planOf(facts: Facts, body: MethodBody): Plan {
  const known = plans.get(facts) ?? new Map<MethodBody, Plan>();
  if (!known.has(body)) plans.set(facts, known.set(body, makePlan(facts, body)));
  return known.get(body) as Plan;
}

export function isWorthDrafting(facts: Facts, method: MethodDef): boolean {
  if (!method.body || !isString(method.returnType) || facts.blocking.has(method) || facts.reachability.defensive.has(method)) return false;
  return planOf(facts, method.body).gain > 0;
}

/** A variable that is only set, added to and returned. */
export function draftVariableOf(facts: Facts, method: MethodDef): Local | undefined {
  return method.body && planOf(facts, method.body).variable;
}
