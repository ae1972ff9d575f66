// A part of a text that is not cut out of it, which is all that a hash needs of a key:
//
//   my $key = Fn->substr($line, $at, 3);     becomes     let $key = $line, $key$start = $at, $key$length = partLength(...);
import type { Expr, ExprOf } from "../check/typed";
import { isSubstring } from "./bare-text";
import * as es from "./es";
import { emitValue, withoutRetyping } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { placesOf } from "./locals";
import { emitText, isText, newString } from "./strings";

export type Part = [text: es.Expression, start: es.Expression, length: es.Expression];

export function isPartVariable(fn: FunctionScope, written: Expr): boolean {
  const expr = withoutRetyping(written);
  return expr.kind === "local" && fn.textVariables.get(expr.local)?.isPart === true;
}

export function isPart(fn: FunctionScope, written: Expr): boolean {
  return isPartVariable(fn, written) || isSubstring(fn.facts, withoutRetyping(written));
}

export function cutOut([text, start, length]: es.Expression[]): es.Expression {
  return es.call(es.member(text, "substring"), [start, es.binary(start, "+", length)]);
}

/** For a part variable, a substring, or the current part of a split. */
export function emitPart(fn: FunctionScope, written: Expr): Part {
  const expr = withoutRetyping(written);
  if (expr.kind === "local") return placesOf(fn, expr.local).slice(0, 3) as Part;
  if (expr.kind === "call") return emitSubstringPart(fn, expr);
  const parts = emitValue(fn, (expr as ExprOf<"operation">).operands[0]);
  return [es.member(parts, "text"), es.member(parts, "start"), es.binary(es.member(parts, "end"), "-", es.member(parts, "start"))];
}

function emitSubstringPart(fn: FunctionScope, call: ExprOf<"call">): Part {
  const { at } = fn;
  fn.at = call.at;
  const [source] = call.args;
  const emitSource = (): es.Expression[] => (isPart(fn, source) ? emitPart(fn, source) : [isText(fn, source) ? emitText(fn, source) : emitValue(fn, source)]);
  const [whole, [offset], [wanted] = [es.number(-1)]] = fn.operands(call.args, (arg, index) => (index === 0 ? emitSource() : [emitValue(fn, arg)]), true);
  const part = whole.length > 1 && isZero(offset) ? prefixOf(whole as Part, wanted) : checkedPart(fn, call, whole, offset, wanted);
  fn.at = at;
  return part;
}

function isZero(node: es.Expression): boolean {
  return node.type === "Literal" && node.value === 0;
}

function prefixOf([text, start, length]: Part, wanted: es.Expression): Part {
  return [text, start, es.conditional(es.binary(es.binary(wanted, ">>>", es.number(0)), "<", length), wanted, length)];
}

/** The method itself is called only for bytes, undef, and an offset out of range. */
function checkedPart(fn: FunctionScope, call: ExprOf<"call">, whole: es.Expression[], offset: es.Expression, wanted: es.Expression): Part {
  const hasText = isText(fn, call.args[0]);
  const [text, start, length] = ["text", "start", "length"].map((name) => es.id(fn.freshName(name)));
  fn.add(es.declare("let", text, hasText ? whole[0] : es.optionalMember(whole[0], "text")));
  fn.add(es.declare("let", start, whole.length > 1 ? es.binary(whole[1], "+", offset) : offset));
  const size = whole[2] ?? es.logical(es.optionalMember(text, "length"), "??", es.number(-1));
  fn.add(es.declare("let", length, fn.callRuntime("partLength", size, offset, wanted)));
  const object = hasText ? newString(fn, whole.length > 1 ? cutOut(whole) : whole[0]) : whole[0];
  fn.add(es.ifThen(es.binary(length, "<", es.number(0)), es.block([
    es.assign(text, fn.callRuntime("concatText", es.call(fn.located(fn.unit.method(call.method)), [object, offset, wanted]))),
    es.assign(start, es.number(0)),
    es.assign(length, es.member(text, "length")),
  ])));
  return [text, start, length];
}
