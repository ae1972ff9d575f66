// Strings. Where only the bytes of a string matter, it is emitted as byte text and no string object is made.
import { READ_ONLY } from "#runtime";
import type { Expr, ExprOf } from "../check/typed";
import { isInteger, isLong } from "../check/types";
import * as es from "./es";
import { emitValue, withoutRetyping } from "./expressions";
import type { FunctionScope } from "./function-scope";

export function newString(fn: FunctionScope, text: es.Expression, isReadOnly = false): es.Expression {
  return es.construct(fn.unit.runtime("Str"), isReadOnly ? [text, es.number(READ_ONLY)] : [text]);
}

const TEXT_OPERATIONS = new Set(["concat", "numberToString", "dump", "address", "warningText"]);

/** Whether an expression makes new text, which is never undef. */
function makesText(expr: Expr): boolean {
  return expr.kind === "string" || (expr.kind === "operation" && TEXT_OPERATIONS.has(expr.name));
}

export function emitNewText(fn: FunctionScope, expr: Expr): es.Expression {
  if (expr.kind === "string") return es.string(expr.text);
  const { name, operands } = expr as ExprOf<"operation">;
  if (name === "concat") return emitConcatenation(fn, expr);
  const value = emitValue(fn, operands[0]);
  if (name === "numberToString") {
    const { type } = operands[0];
    return isLong(type) ? es.stringOf(value) : fn.callRuntime(isInteger(type) ? "formatInt" : "formatGeneral", value);
  }
  return fn.callRuntime(name === "dump" ? "dumpText" : name === "address" ? "addressText" : "warningText", value);
}

function emitConcatenation(fn: FunctionScope, expr: Expr): es.Expression {
  const { at } = fn;
  fn.at = expr.at;
  const [left, right] = emitTexts(fn, (expr as ExprOf<"operation">).operands, "concatText");
  fn.at = at;
  const isEmpty = (part: es.Expression): boolean => part.type === "Literal" && part.value === "";
  if (isEmpty(left) || isEmpty(right)) return isEmpty(left) ? right : left;
  return appended(left, right);
}

/** Joins from the left. V8 would copy a short right side into a string of its own, only to copy it again later. */
function appended(left: es.Expression, right: es.Expression): es.Expression {
  const isChain = right.type === "BinaryExpression" && left.type === "CallExpression";
  return isChain ? es.binary(appended(left, right.left as es.Expression), "+", right.right) : es.binary(left, "+", right);
}

/** The text of each string. `reader` decides what becomes of undef: `concatText` throws, and `textOrNull` gives null. */
export function emitTexts(fn: FunctionScope, strings: Expr[], reader: "concatText" | "textOrNull"): es.Expression[] {
  const isText = strings.map((string) => makesText(withoutRetyping(string)));
  const emitted = strings.map((string, index) => fn.capture(() => [isText[index] ? emitNewText(fn, withoutRetyping(string)) : emitValue(fn, string)]));
  // A later operand may change the bytes of an earlier one, which are read only when the operator runs.
  const readsLate = !isText[0] && emitted.slice(1).some(({ hasEffects }) => hasEffects);
  return fn.inOrder(strings, emitted, readsLate).map(([value], index) => (isText[index] ? value : fn.callRuntime(reader, value)));
}

/** The text of a string, with `whenUndef` in place of undef. */
export function emitTextOr(fn: FunctionScope, string: Expr, whenUndef: string): es.Expression {
  const [text] = emitTexts(fn, [string], "textOrNull");
  return makesText(withoutRetyping(string)) ? text : es.logical(text, "??", es.string(whenUndef));
}
