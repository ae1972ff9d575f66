// Arithmetic and conversions for byte, short, int, float and double. An int is `| 0`, and a float is rounded after each step.
import type { NumericName } from "#runtime";
import type { Expr, ExprOf } from "../check/typed";
import { isLong, numericName } from "../check/types";
import * as es from "./es";
import { emitValue, emitValues } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { emitLong, intToLong, longToInt, longToDouble, wrapLong } from "./longs";

const ZERO = es.number(0);

export function wrapInt(value: es.Expression): es.Expression {
  return es.binary(value, "|", ZERO);
}

function math(name: string, ...args: es.Expression[]): es.Expression {
  return es.call(es.member(es.id("Math"), name), args);
}

function unsigned(value: es.Expression): es.Expression {
  return es.binary(value, ">>>", ZERO);
}

export function constantOf(expr: Expr): number | bigint | undefined {
  return expr.kind === "constant" ? expr.value : undefined;
}

/** Takes the sign of the divisor. */
function emitModulo(fn: FunctionScope, expr: ExprOf<"arithmetic">): es.Expression {
  const constant = constantOf(expr.right) as number | undefined;
  if (constant !== undefined && constant > 0 && (constant & (constant - 1)) === 0) return es.binary(emitValue(fn, expr.left), "&", es.number(constant - 1));
  const [left, right] = emitValues(fn, [expr.left, expr.right], true);
  const rest = fn.save(wrapInt(es.binary(left, "%", nonZero(fn, right, constant))));
  if (constant !== undefined && constant > 0) return wrapInt(es.binary(rest, "+", es.binary(es.binary(rest, ">>", es.number(31)), "&", right)));
  const signsDiffer = es.logical(es.binary(es.binary(rest, "^", right), "<", ZERO), "&&", es.binary(rest, "!==", ZERO));
  return es.conditional(signsDiffer, wrapInt(es.binary(rest, "+", right)), rest);
}

function nonZero(fn: FunctionScope, divisor: es.Expression, constant: number | bigint | undefined): es.Expression {
  return constant ? divisor : es.logical(divisor, "||", fn.callRuntime("divisionByZero"));
}

function emitIntArithmetic(fn: FunctionScope, expr: ExprOf<"arithmetic">): es.Expression {
  const { operator } = expr;
  if (operator === "%") return emitModulo(fn, expr);
  const [left, right] = emitValues(fn, [expr.left, expr.right]);
  const divisor = (): es.Expression => nonZero(fn, right, constantOf(expr.right));
  switch (operator) {
    case "+":
    case "-":
    case ">>>":
      return wrapInt(es.binary(left, operator, right));
    case "*":
      return math("imul", left, right);
    case "/":
      return wrapInt(es.binary(left, "/", divisor()));
    case "div_uint":
    case "mod_uint":
      return wrapInt(es.binary(unsigned(left), operator === "div_uint" ? "/" : "%", unsigned(divisor())));
    default:
      return es.binary(left, operator as "&", right);
  }
}

export function emitArithmetic(fn: FunctionScope, expr: ExprOf<"arithmetic">): es.Expression {
  const type = numericName(expr.type);
  if (type === "long") return emitLong(fn, expr);
  if (type === "int") return emitIntArithmetic(fn, expr);
  const [left, right] = emitValues(fn, [expr.left, expr.right]);
  const result = es.binary(left, expr.operator as "+", right);
  return type === "float" ? math("fround", result) : result;
}

export function emitNegation(fn: FunctionScope, expr: ExprOf<"operation">, operator: "-" | "~"): es.Expression {
  if (isLong(expr.type)) return emitLong(fn, expr);
  const result = es.unary(operator, emitValue(fn, expr.operands[0]));
  return operator === "-" && numericName(expr.type) === "int" ? wrapInt(result) : result;
}

/** Keeps the low bits of an int. */
export function narrowInt(value: es.Expression, to: NumericName): es.Expression {
  const spare = to === "byte" ? 24 : to === "short" ? 16 : 0;
  return spare === 0 ? value : es.binary(es.binary(value, "<<", es.number(spare)), ">>", es.number(spare));
}

export function emitConversion(fn: FunctionScope, { type, operand }: ExprOf<"convert">): es.Expression {
  const from = numericName(operand.type);
  const to = numericName(type);
  if (from === to) return emitValue(fn, operand);
  if (from === "long") {
    if (to === "float") return fn.callRuntime("longToFloat", emitValue(fn, operand));
    return to === "double" ? longToDouble(fn, operand) : narrowInt(longToInt(fn, operand), to);
  }
  const value = emitValue(fn, operand);
  const isFloating = from === "float" || from === "double";
  if (to === "double") return value;
  if (to === "float") return from === "int" || from === "double" ? math("fround", value) : value;
  if (to === "long") return isFloating ? wrapLong(fn.callRuntime("doubleToLong", value)) : intToLong(value);
  if (isFloating) return narrowInt(fn.callRuntime("doubleToInt", value), to);
  return type.basic.id < operand.type.basic.id ? narrowInt(value, to) : value;
}
