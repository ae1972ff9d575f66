// Strings. Where only the bytes of a string matter, it is emitted as byte text and no string object is made.
import { READ_ONLY } from "#runtime";
import type { Expr, ExprOf } from "../check/typed";
import { isInteger, isLong } from "../check/types";
import { makesText, type TextVariable } from "./bare-text";
import { joined, withIntJoiners } from "./concatenation";
import * as es from "./es";
import { emitValue, withoutRetyping } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { placesOf } from "./locals";
import { cutOut, emitPart, isPartVariable } from "./text-parts";

export function newString(fn: FunctionScope, text: es.Expression, isReadOnly = false): es.Expression {
  return es.construct(fn.unit.runtime("Str"), isReadOnly ? [text, es.number(READ_ONLY)] : [text]);
}

/** Whether an expression is at hand as text, which is never undef. */
export function isText(fn: FunctionScope, written: Expr): boolean {
  const expr = withoutRetyping(written);
  return expr.kind === "local" ? fn.textVariables.has(expr.local) : makesText(fn.facts, expr);
}

/** For an expression that `isText`. */
export function emitText(fn: FunctionScope, written: Expr): es.Expression {
  const expr = withoutRetyping(written);
  if (expr.kind === "string") return es.string(expr.text);
  if (isPartVariable(fn, expr.kind === "call" ? expr.args[0] : expr)) return cutOut(emitPart(fn, expr));
  if (expr.kind === "local") return placesOf(fn, expr.local)[0];
  if (expr.kind === "call") return emitSubstring(fn, expr);
  const { name, operands } = expr as ExprOf<"operation">;
  if (name === "concat") return withIntJoiners(fn, emitConcatenation(fn, expr));
  const value = emitValue(fn, operands[0]);
  if (name === "takePart") return es.call(es.member(value, "take"), []);
  if (name === "numberToString") {
    const { type } = operands[0];
    return isLong(type) ? es.stringOf(value) : fn.callRuntime(isInteger(type) ? "formatInt" : "formatGeneral", value);
  }
  return fn.callRuntime(name === "dump" ? "dumpText" : name === "address" ? "addressText" : "warningText", value);
}

/** The method itself is called only for what `textPart` leaves to it: bytes, undef, and an offset out of range. */
function emitSubstring(fn: FunctionScope, call: ExprOf<"call">): es.Expression {
  const { at } = fn;
  fn.at = call.at;
  const hasText = isText(fn, call.args[0]);
  const emit = (arg: Expr, index: number): es.Expression[] => [index === 0 && hasText ? emitText(fn, arg) : emitValue(fn, arg)];
  const [source, offset, length = es.number(-1)] = fn.operands(call.args, emit, true).flat();
  const quick = fn.callRuntime("textPart", hasText ? source : es.optionalMember(source, "text"), offset, length);
  const called = es.call(fn.located(fn.unit.method(call.method)), [hasText ? newString(fn, source) : source, offset, length]);
  const text = es.logical(quick, "??", fn.callRuntime("concatText", called));
  fn.at = at;
  return text;
}

/** Hands a text variable on. */
export function emitTextVariableObject(fn: FunctionScope, variable: ExprOf<"local">): es.Expression {
  return es.construct(fn.unit.runtime("Str"), isPartVariable(fn, variable) ? [emitText(fn, variable)] : placesOf(fn, variable.local));
}

/** A value for each of a text variable's places. */
export function emitForTextVariable(fn: FunctionScope, { needsFlags, isPart }: TextVariable, value: Expr): es.Expression[] {
  if (isPart) return [...emitPart(fn, value), es.NULL];
  const text = emitText(fn, value);
  return needsFlags ? [text, es.number(withoutRetyping(value).kind === "string" ? READ_ONLY : 0)] : [text];
}

export function emitConcatenation(fn: FunctionScope, expr: Expr): es.Expression {
  const { at } = fn;
  fn.at = expr.at;
  const [left, right] = emitTexts(fn, (expr as ExprOf<"operation">).operands, "concatText");
  fn.at = at;
  return joined(left, right);
}

/** The text of each string. `reader` decides what becomes of undef: `concatText` throws, and `textOrNull` gives null. */
export function emitTexts(fn: FunctionScope, strings: Expr[], reader: "concatText" | "textOrNull"): es.Expression[] {
  const areText = strings.map((string) => isText(fn, string));
  const emit = (string: Expr, index: number): es.Expression => {
    if (!areText[index]) return emitValue(fn, string);
    const isInChain = reader === "concatText" && string.kind === "operation" && string.name === "concat";
    return isInChain ? emitConcatenation(fn, string) : emitText(fn, string);
  };
  const emitted = strings.map((string, index) => fn.capture(() => [emit(string, index)]));
  // A later operand may change the bytes of an earlier one, which are read only when the operator runs.
  const readsLate = !areText[0] && emitted.slice(1).some(({ hasEffects }) => hasEffects);
  return fn.inOrder(strings, emitted, readsLate).map(([value], index) => (areText[index] ? value : fn.callRuntime(reader, value)));
}

/** The text of a string, with `whenUndef` in place of undef. */
export function emitTextOr(fn: FunctionScope, string: Expr, whenUndef: string): es.Expression {
  const [text] = emitTexts(fn, [string], "textOrNull");
  return isText(fn, string) ? text : es.logical(text, "??", es.string(whenUndef));
}
