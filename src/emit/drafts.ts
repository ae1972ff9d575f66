// Text that a loop pushes onto a StringBuffer is written as bytes, piece by piece, on the runtime's draft stack:
//
//   $buffer->push("id=$id");     becomes     let at = draft.top;
//                                            const view = draftRoom(at + 14);
//                                            view.setInt32(at, 4023401, true);
//                                            at = draftInt(view, at + 3, $id);
//                                            StringBuffer$_push_draft($buffer, at);
//
// A method whose result is pushed gets a draft form, which writes its result there and returns where that ends, or -1 for undef.
import type { MethodDef } from "../check/model";
import type { Expr, ExprOf } from "../check/typed";
import { textArgumentOf } from "./bare-text";
import { definedInvocant, emitDirectCall, helperOf } from "./calls";
import { formattedInt, literalText } from "./concatenation";
import { gainOf, headOf, isConcatenation, isWorthDrafting } from "./draft-plans";
import * as es from "./es";
import { emitValue, withoutRetyping } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { placesOf } from "./locals";
import { emitConcatenation, emitText, emitTexts, isText } from "./strings";

type Call = ExprOf<"call">;

const LONGEST_INT = 11;
/** A longer literal is copied as any other text is. */
const LONGEST_SPELLED_LITERAL = 32;
const MOST_PIECES = 64;

/** Where the draft of a draft form starts. */
export const DRAFT_START = es.id("draftStart");

export function draftTop(fn: FunctionScope): es.Target {
  return es.member(fn.unit.runtime("draft"), "top");
}

function piecesOf(chain: es.Expression): es.Expression[] {
  const pieces: es.Expression[] = [];
  const pending = [chain];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === "BinaryExpression") pending.push(node.right, node.left as es.Expression);
    else pieces.push(node);
  }
  return pieces.length > MOST_PIECES ? [chain] : pieces;
}

function plus(left: es.Expression, right: number): es.Expression {
  return right === 0 ? left : es.binary(es.binary(left, "+", es.number(right)), "|", es.number(0));
}

function spelled(piece: es.Expression): string | undefined {
  const text = literalText(piece);
  return text !== undefined && text.length <= LONGEST_SPELLED_LITERAL ? text : undefined;
}

/** Four bytes, the first lowest, and zeros past the end. */
function wordAt(text: string, offset: number): number {
  return [0, 1, 2, 3].reduce((word, byte) => word | ((text.codePointAt(offset + byte) ?? 0) << (byte * 8)), 0);
}

/** Writes text from `start`, which is read once every piece has been evaluated. Returns where the text ends. */
function emitWrites(fn: FunctionScope, text: es.Expression, start: es.Expression): es.Expression {
  const pieces = piecesOf(text).map((piece) => {
    const int = formattedInt(piece);
    return { literal: spelled(piece), isInt: int !== undefined, value: fn.save(int ?? piece) };
  });
  const at = es.id(fn.freshName("at"));
  fn.add(es.declare("let", at, es.binary(start, "|", es.number(0))));
  const knownSize = pieces.reduce((sum, { literal, isInt }) => sum + (isInt ? LONGEST_INT : (literal?.length ?? 0)), 0);
  const texts = pieces.filter(({ literal, isInt }) => !isInt && literal === undefined);
  const end = texts.reduce((sum, { value }) => es.binary(sum, "+", es.member(value, "length")), es.binary(at, "+", es.number(knownSize)));
  const view = fn.save(fn.callRuntime("draftRoom", end));
  // The bytes of literals that `at` has not been moved past yet.
  let ahead = 0;
  for (const { literal, isInt, value } of pieces) {
    if (literal === undefined) {
      const place = plus(at, ahead);
      fn.add(es.assign(at, isInt ? fn.callRuntime("draftInt", view, place, value) : fn.callRuntime("draftText", place, value)));
      ahead = 0;
      continue;
    }
    for (let offset = 0; offset < literal.length; offset += 4) {
      fn.add(es.statement(es.call(fn.member(view, "setInt32"), [plus(at, ahead + offset), es.number(wordAt(literal, offset)), es.TRUE])));
    }
    ahead += literal.length;
  }
  if (ahead > 0) fn.add(es.assign(at, plus(at, ahead)));
  return at;
}

function emitChain(fn: FunctionScope, text: Expr): es.Expression {
  return isConcatenation(text) ? emitConcatenation(fn, text) : emitText(fn, text);
}

/** The same text without the variable that it starts with. */
function withoutHead(written: Expr): Expr {
  const expr = withoutRetyping(written);
  if (!isConcatenation(expr)) return { kind: "string", type: expr.type, text: "", at: expr.at };
  return { ...expr, operands: [withoutHead(expr.operands[0]), expr.operands[1]] };
}

/** Writes in a draft form, where the stack's top follows the draft's end. */
function emitKeptWrites(fn: FunctionScope, text: es.Expression, start: es.Expression): es.Expression {
  const end = emitWrites(fn, text, start);
  fn.add(es.assign(draftTop(fn), end));
  return end;
}

/** In a draft form: makes `value` the draft, and returns its end. The draft variable is the end of what has been written. */
export function emitDraft(fn: FunctionScope, value: Expr): es.Expression {
  const head = headOf(value);
  const goesOn = head !== undefined && head === fn.draftVariable;
  const text = emitChain(fn, goesOn ? withoutHead(value) : withoutRetyping(value));
  return emitKeptWrites(fn, text, goesOn ? placesOf(fn, head)[0] : DRAFT_START);
}

export function emitDraftResult(fn: FunctionScope, value: Expr | undefined): es.Expression {
  if (!value) return es.number(-1);
  const expr = withoutRetyping(value);
  if (expr.kind === "local" && expr.local === fn.draftVariable) return placesOf(fn, expr.local)[0];
  if (isText(fn, value)) return emitDraft(fn, value);
  const text = fn.save(emitTexts(fn, [value], "textOrNull")[0]);
  fn.add(es.ifThen(es.binary(text, "===", es.NULL), es.returning(es.number(-1))));
  return emitKeptWrites(fn, text, DRAFT_START);
}

function draftedCallee(fn: FunctionScope, text: Expr): MethodDef | undefined {
  const target = text.kind === "call" ? fn.facts.reachability.directTarget(text) : undefined;
  return target && fn.unit.defines(target.owner) && isWorthDrafting(fn.facts, target) ? target : undefined;
}

/** A buffer that gets only a few pushes is better off with text, so this wants a loop that the buffer is outside of. */
export function isDraftedPush(fn: FunctionScope, call: Call): boolean {
  if (call.args.length !== 2 || !textArgumentOf(fn.facts, call) || fn.isCounted(call.args[0].type)) return false;
  const [buffer, text] = call.args.map(withoutRetyping);
  if (fn.loopDepth <= ((buffer.kind === "local" && fn.loopDepths.get(buffer.local)) || 0)) return false;
  return gainOf(text) > 0 || draftedCallee(fn, text) !== undefined;
}

export function emitDraftedPush(fn: FunctionScope, call: Call): es.Expression {
  const text = withoutRetyping(call.args[1]);
  const callee = draftedCallee(fn, text);
  const emitEnd = (): es.Expression => {
    if (!callee) return emitWrites(fn, emitChain(fn, text), draftTop(fn));
    const { at } = fn;
    fn.at = text.at;
    const end = fn.save(emitDirectCall(fn, text as Call, callee, true));
    fn.at = at;
    fn.effects++;
    return end;
  };
  const [[invocant], [end]] = fn.operands(call.args, (arg, index) => [index === 0 ? emitValue(fn, arg) : emitEnd()]);
  const pushDraft = fn.located(fn.unit.native(helperOf(fn, call, "_push_draft"), ""));
  fn.add(es.statement(es.call(pushDraft, [definedInvocant(fn, call, invocant), end])));
  fn.effects++;
  fn.calls++;
  return es.NULL;
}
