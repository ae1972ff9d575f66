// Arithmetic on longs. V8 does it in 64-bit registers when the result is cut to 64 bits, by `BigInt.asIntN` or by a
// store to a BigInt64Array. So an expression is built "wide", correct only modulo 2 ** 64, and is cut once at the end.
import type { Expr, ExprOf } from "../check/typed";
import { isLong } from "../check/types";
import * as es from "./es";
import { emitValue } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { constantOf, wrapInt } from "./numbers";

const ZERO = es.number(0n);

function cut(method: "asIntN" | "asUintN", value: es.Expression): es.Expression {
  return es.call(es.member(es.id("BigInt"), method), [es.number(64), value]);
}

export function wrapLong(value: es.Expression): es.Expression {
  return cut("asIntN", value);
}

export function intToLong(value: es.Expression): es.Expression {
  return wrapLong(es.call(es.id("BigInt"), [wrapInt(value)]));
}

function scratch(fn: FunctionScope): es.Target {
  return es.index(fn.unit.runtime("scratch"), 0);
}

function half(fn: FunctionScope, index: 0 | 1): es.Expression {
  return es.index(fn.unit.runtime("halves"), index);
}

export function longToInt(fn: FunctionScope, operand: Expr): es.Expression {
  fn.add(es.assign(scratch(fn), emitWideLong(fn, operand)));
  return fn.save(half(fn, 0));
}

/** The high half times 2 ** 32 is exact, so the sum is rounded only once. */
export function longToDouble(fn: FunctionScope, operand: Expr): es.Expression {
  fn.add(es.assign(scratch(fn), emitWideLong(fn, operand)));
  return fn.save(es.binary(es.binary(half(fn, 1), "*", es.number(2 ** 32)), "+", es.binary(half(fn, 0), ">>>", es.number(0))));
}

function isWideOperation(expr: Expr): expr is ExprOf<"arithmetic" | "operation"> {
  return expr.kind === "arithmetic" || (expr.kind === "operation" && (expr.name === "negate" || expr.name === "complement"));
}

/** An operation's result, in the range of a long. */
export function emitLong(fn: FunctionScope, expr: Expr): es.Expression {
  const wide = emitWideLong(fn, expr);
  return wide.type === "Identifier" ? wide : wrapLong(wide);
}

/** Something that equals the long modulo 2 ** 64. */
export function emitWideLong(fn: FunctionScope, expr: Expr): es.Expression {
  if (expr.kind === "convert" && isLong(expr.operand.type)) return emitWideLong(fn, expr.operand);
  if (!isWideOperation(expr)) return emitValue(fn, expr);
  if (expr.kind === "arithmetic") return emitWideArithmetic(fn, expr);
  const operand = emitWideLong(fn, expr.operands[0]);
  // V8 has no 64-bit instruction for `~` on a BigInt.
  return expr.name === "negate" ? es.unary("-", operand) : es.binary(operand, "^", es.number(-1n));
}

function emitWideArithmetic(fn: FunctionScope, expr: ExprOf<"arithmetic">): es.Expression {
  const { operator } = expr;
  if (operator === "/" || operator === "%") return emitSignedDivision(fn, expr);
  // A result that is saved on the way must be cut first, or V8 would allocate it.
  const emitted = [expr.left, expr.right].map((operand) =>
    fn.capture(() => [isLong(operand.type) ? emitWideLong(fn, operand) : emitValue(fn, operand)]));
  if (isWideOperation(expr.left) && emitted[1].statements.length > 0) emitted[0].result = [wrapLong(emitted[0].result[0])];
  const [[left], [right]] = fn.inOrder([expr.left, expr.right], emitted, false);
  switch (operator) {
    case "div_ulong":
    case "mod_ulong":
      return es.binary(cut("asUintN", left), operator === "div_ulong" ? "/" : "%", cut("asUintN", right));
    case "<<":
    case ">>":
    case ">>>":
      return shift(fn, left, operator, right, constantOf(expr.right) as number | undefined);
    default:
      return es.binary(left, operator as "+", right);
  }
}

function shift(fn: FunctionScope, value: es.Expression, operator: "<<" | ">>" | ">>>", count: es.Expression, constant: number | undefined): es.Expression {
  if (constant !== undefined) {
    const amount = es.number(BigInt(constant & 63));
    return operator === "<<" ? es.binary(value, "<<", amount) : es.binary(cut(operator === ">>" ? "asIntN" : "asUintN", value), ">>", amount);
  }
  if (operator === "<<") return es.binary(value, "*", es.index(fn.unit.runtime("POWERS_OF_TWO"), es.binary(count, "&", es.number(63))));
  const shifted = es.isAtom(count) ? value : fn.save(wrapLong(value));
  const amount = fn.atom(count);
  fn.add(es.assign(scratch(fn), shifted));
  fn.add(es.statement(fn.callRuntime("shiftScratchRight", amount, operator === ">>" ? es.binary(half(fn, 1), ">>", es.number(31)) : es.number(0))));
  return fn.save(scratch(fn));
}

/** V8 divides even by a power of two. A shift rounds down, so a negative value is raised first. */
function dividedByShift(value: es.Expression, divisor: bigint): es.Expression {
  const raise = es.binary(es.binary(wrapLong(value), ">>", es.number(63n)), "&", es.number(divisor - 1n));
  return es.binary(wrapLong(es.binary(value, "+", raise)), ">>", es.number(BigInt(divisor.toString(2).length - 1)));
}

/** V8 itself throws for a divisor of zero. The rest takes the sign of the divisor. */
function emitSignedDivision(fn: FunctionScope, expr: ExprOf<"arithmetic">): es.Expression {
  const constant = constantOf(expr.right) as bigint | undefined;
  const isPositive = constant !== undefined && constant > 0n;
  const isPowerOfTwo = isPositive && (constant & (constant - 1n)) === 0n;
  if (expr.operator === "%" && isPowerOfTwo) return es.binary(emitWideLong(fn, expr.left), "&", es.number(constant - 1n));
  const [[left], [right]] = fn.operands([expr.left, expr.right], (operand) => [emitValue(fn, operand)], expr.operator === "%" || isPowerOfTwo);
  if (isPowerOfTwo) return dividedByShift(left, constant);
  if (expr.operator === "/") return es.binary(left, "/", right);
  const rest = fn.save(wrapLong(es.binary(left, "%", right)));
  const signOf = (value: es.Expression): es.Expression => es.binary(wrapLong(value), ">>", es.number(63n));
  if (isPositive) return es.binary(rest, "+", es.binary(signOf(rest), "&", right));
  const result = es.id(fn.freshName("t"));
  const signsDiffer = es.logical(es.binary(wrapLong(es.binary(rest, "^", right)), "<", ZERO), "&&", es.binary(rest, "!==", ZERO));
  fn.add(es.declare("const", result, wrapLong(es.conditional(signsDiffer, wrapLong(es.binary(rest, "+", right)), rest))));
  return result;
}
