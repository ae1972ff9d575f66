// A small method that only computes a multi-numeric value is written out where it is called, so that the result need not pass
// through memory. It cannot fail, so no trace could have shown it.
import type { Facts } from "../analysis/facts";
import type { MethodBody, MethodDef } from "../check/model";
import type { Expr, ExprOf, StatementOf } from "../check/typed";
import { isInteger, isMulnum, isNumeric, type Type } from "../check/types";
import { childrenOf, type Node } from "../check/walk";
import * as es from "./es";
import { emitParts, emitValues } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { declareLocal, holdsLongs } from "./locals";
import { emitStatement } from "./statements";

/** Counting the nodes of the methods that it calls, too. */
const MOST_NODES = 160;
/** V8 does not optimise a very long function, so one with this many variables takes in no more. */
const MOST_NAMES = 600;

const PLAIN_KINDS = new Set(["expression", "declare", "assign", "local", "component", "constant", "zero", "convert", "compare", "conditional"]);

function isPlainType(type: Type): boolean {
  return (isNumeric(type) || isMulnum(type)) && !holdsLongs(type);
}

function isPlain(node: Node): boolean {
  if ("type" in node && !isPlainType(node.type)) return false;
  if (node.kind === "arithmetic") return !isInteger(node.type) || !/^(?:\/|%|div_|mod_)/.test(node.operator);
  return node.kind === "operation" ? node.name === "negate" : PLAIN_KINDS.has(node.kind);
}

const sizes = new WeakMap<MethodBody, number>();

/** Infinity for a method that cannot be inlined. */
function sizeOf(facts: Facts, { body, isStatic, returnType, parameters }: MethodDef): number {
  const last = body?.block.statements.at(-1);
  if (!body || !isStatic || last?.kind !== "return" || !last.value) return Infinity;
  if (!isPlainType(returnType) || !parameters.every(({ type }) => isPlainType(type))) return Infinity;
  if (sizes.has(body)) return sizes.get(body) as number;
  // A method that calls itself finds this.
  sizes.set(body, Infinity);
  const nodes: Node[] = [...body.block.statements.slice(0, -1), last.value];
  let size = 0;
  for (const node of nodes) {
    size += node.kind === "call" ? sizeOfCall(facts, node) : isPlain(node) ? 1 : Infinity;
    if (size > MOST_NODES) return Infinity;
    nodes.push(...childrenOf(node));
  }
  sizes.set(body, size);
  return size;
}

function sizeOfCall(facts: Facts, { method, args }: ExprOf<"call">): number {
  // The library's Math cannot fail either, given only numbers.
  if (method.isNative) return method.owner.origin.library && method.owner.name === "Math" && isNumeric(method.returnType) ? 1 : Infinity;
  return args.length === method.parameters.length && !facts.reachability.isOpen ? sizeOf(facts, method) + 1 : Infinity;
}

export function isInlined(fn: FunctionScope, call: ExprOf<"call">): boolean {
  return isMulnum(call.type) && fn.nameCount < MOST_NAMES && sizeOfCall(fn.facts, call) <= MOST_NODES;
}

export function emitInlined(fn: FunctionScope, { method, args }: ExprOf<"call">): es.Expression[] {
  const { parameters, block } = method.body as MethodBody;
  const values = fn.operands(args, (arg) => emitParts(fn, arg), true);
  const { assignedLocals, inlinedAt } = fn;
  const firstAssigned = assignedLocals.length;
  fn.inlinedAt ??= fn.at;
  for (const [index, parameter] of parameters.entries()) declareLocal(fn, parameter, values[index]);
  for (const statement of block.statements.slice(0, -1)) emitStatement(fn, statement);
  const results = emitValues(fn, [(block.statements.at(-1) as StatementOf<"return">).value as Expr], true);
  // No code of the caller can see these variables.
  assignedLocals.length = firstAssigned;
  fn.inlinedAt = inlinedAt;
  return results;
}
