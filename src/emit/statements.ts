import type * as ES from "estree";
import type { Block, Expr, Statement, StatementOf } from "../check/typed";
import { isMulnum, isVoid, widthOf } from "../check/types";
import { resultPlaces } from "./calls";
import { emitDraftResult } from "./drafts";
import * as es from "./es";
import { emitCondition, emitEffect, emitOwned, emitParts, emitValue, emitValues } from "./expressions";
import type { BlockScope, FunctionScope, JumpTarget } from "./function-scope";
import { emitLoop } from "./loops";
import { withOrigin } from "./print";
import { zeroOf } from "./unit-scope";

/** The statements of a block, followed by the release of what it holds unless the function's `finally` will do that. */
export function emitBlock(fn: FunctionScope, { statements }: Block, releases = true): es.Statement[] {
  const { isNested, isRepeated } = fn;
  const scope: BlockScope = { holders: [], hoisted: [] };
  fn.blocks.push(scope);
  fn.isNested = fn.isRepeated = false;
  const emitted = fn.capture(() => {
    for (const statement of statements) emitStatement(fn, statement);
    if (releases && !es.endsAbruptly(fn.statements)) fn.releaseAll(scope.holders);
  });
  fn.isNested = isNested;
  fn.isRepeated = isRepeated;
  fn.blocks.pop();
  return [...scope.hoisted, ...emitted.statements];
}

export function emitStatement(fn: FunctionScope, statement: Statement): void {
  const { at } = fn;
  fn.at = statement.at;
  switch (statement.kind) {
    case "block":
      addBlock(fn, emitBlock(fn, statement));
      break;
    case "expression":
      emitExpressionStatement(fn, statement.expression);
      break;
    case "if":
      emitIf(fn, statement);
      break;
    case "loop":
      emitLoop(fn, statement);
      break;
    case "switch":
      emitSwitch(fn, statement);
      break;
    case "eval":
      emitEval(fn, statement);
      break;
    case "jump":
      emitJump(fn, statement);
      break;
    case "return":
      emitReturn(fn, statement);
      break;
    case "die":
      emitDie(fn, statement);
      break;
  }
  fn.at = at;
}

/** In a long method each statement gets a block of its own, so that V8 can use the room of its temporaries again. */
const MOST_UNSCOPED_NAMES = 200;

function emitExpressionStatement(fn: FunctionScope, expression: Expr): void {
  if (fn.nameCount <= MOST_UNSCOPED_NAMES) emitEffect(fn, expression);
  else addBlock(fn, fn.captureNested(() => emitEffect(fn, expression)).statements);
}

/** Leaves out braces that declare nothing, and moves a lone declaration into the head of the loop after it. */
function addBlock(fn: FunctionScope, statements: es.Statement[]): void {
  const [first, second] = statements;
  if (statements.length === 2 && first.type === "VariableDeclaration" && second.type === "ForStatement" && !second.init) {
    fn.add({ ...second, init: first });
  } else if (statements.some(({ type }) => type === "VariableDeclaration")) {
    fn.add(es.block(statements));
  } else {
    fn.addAll(statements);
  }
}

/** A longer chain of `else if` would nest too deeply for printers and parsers. */
const MOST_CHAINED_BRANCHES = 32;

function emitIf(fn: FunctionScope, { branches, otherwise }: StatementOf<"if">): void {
  const emitted = branches.map(({ condition, body }, index) => {
    const emit = (): es.Expression => emitCondition(fn, condition);
    const { result, statements } = index === 0 ? { result: emit(), statements: [] } : fn.captureNested(emit);
    return { before: statements, test: result, body: emitBlock(fn, body), origin: { ...fn.origin, offset: condition.at } };
  });
  const last = otherwise && emitBlock(fn, otherwise);
  if (emitted.length <= MOST_CHAINED_BRANCHES) {
    const chain = emitted.reduceRight<es.Statement | undefined>((rest, { before, test, body, origin }) => {
      const branch = withOrigin(es.ifThen(test, es.block(body), rest), origin);
      return before.length > 0 ? es.block([...before, branch]) : branch;
    }, last && es.block(last));
    fn.add(chain as es.Statement);
    return;
  }
  const label = fn.freshName("branches");
  const flat = emitted.map(({ before, test, body, origin }) =>
    es.block([...before, withOrigin(es.ifThen(test, es.block([...body, es.breakTo(label)])), origin)]));
  fn.add(es.labelled(label, es.block([...flat, ...(last ?? [])])));
}

/** Emits what a jump can leave, and labels it if one does. */
export function withJumpTarget(fn: FunctionScope, kind: JumpTarget["kind"], emit: (target: JumpTarget) => es.Statement): void {
  const target: JumpTarget = { kind, label: fn.freshName(kind), depth: fn.blocks.length };
  fn.jumpTargets.push(target);
  const statement = withOrigin(emit(target), fn.origin);
  fn.jumpTargets.pop();
  fn.add(target.isBrokenOut || (target.isContinued && !target.bodyLabel) ? es.labelled(target.label, statement) : statement);
}

function emitSwitch(fn: FunctionScope, { subject, cases }: StatementOf<"switch">): void {
  const discriminant = emitValue(fn, subject);
  withJumpTarget(fn, "switch", () => ({
    type: "SwitchStatement",
    discriminant,
    cases: cases.map(({ value, body }): ES.SwitchCase => {
      const statements = body && emitBlock(fn, body);
      const consequent = statements ? [es.block(es.endsAbruptly(statements) ? statements : [...statements, es.breakTo()])] : [];
      return { type: "SwitchCase", test: value === undefined ? null : es.number(value), consequent };
    }),
  }));
}

function exceptionVar(fn: FunctionScope): es.Target {
  return es.member(fn.unit.runtime("state"), "error");
}

function emitEval(fn: FunctionScope, { body }: StatementOf<"eval">): void {
  const clearId = es.assign(fn.errorId(), es.number(0));
  fn.add(es.statement(fn.callRuntime("enterEval")));
  fn.add(clearId);
  withJumpTarget(fn, "eval", () => {
    const firstHolder = fn.holders.length;
    const tried = [...emitBlock(fn, body), es.assign(exceptionVar(fn), es.NULL), clearId];
    const thrown = es.id("thrown");
    const handler = fn.capture(() => {
      fn.add(es.assign(fn.errorId(), fn.callRuntime("caught", thrown)));
      fn.releaseAll(fn.holders.slice(firstHolder));
    });
    const leave = es.statement(es.update("--", es.member(fn.unit.runtime("state"), "evalDepth")));
    return es.tryFinally(tried, [leave], { type: "CatchClause", param: thrown, body: es.block(handler.statements) });
  });
}

function emitJump(fn: FunctionScope, { keyword }: StatementOf<"jump">): void {
  const target = fn.jumpTargets.findLast(({ kind }) => kind === (keyword === "break" ? "switch" : "loop")) as JumpTarget;
  fn.leaveBlocks(target.depth);
  if (keyword !== "next") {
    target.isBrokenOut = true;
    fn.add(es.breakTo(target.label));
    return;
  }
  target.isContinued = true;
  fn.add(target.bodyLabel ? es.breakTo(target.bodyLabel) : { type: "ContinueStatement", label: es.id(target.label) });
}

export function emitReturn(fn: FunctionScope, { value }: Pick<StatementOf<"return">, "value">): void {
  const { returnType } = fn.method;
  if (isVoid(returnType)) {
    // It may be called through an interface whose method returns an object.
    fn.add(es.returning(fn.facts.reachability.defensive.has(fn.method) ? es.NULL : undefined));
  } else if (fn.isDraftForm) {
    fn.add(es.returning(emitDraftResult(fn, value)));
  } else if (!isMulnum(returnType)) {
    fn.add(es.returning(value ? (fn.isCounted(returnType) ? emitOwned(fn, value) : emitValue(fn, value)) : zeroOf(returnType)));
  } else {
    // Destructors run before the result is put where they could overwrite it.
    const parts = value ? emitParts(fn, value).map((part) => fn.atom(part)) : Array.from({ length: widthOf(returnType) }, () => zeroOf(returnType));
    fn.leaveBlocks(0);
    for (const [index, place] of resultPlaces(fn, returnType).entries()) fn.add(es.assign(place, parts[index]));
    fn.add(es.returning());
  }
}

function emitDie(fn: FunctionScope, { message, errorId }: StatementOf<"die">): void {
  const [id, text] = emitValues(fn, [errorId, message], true);
  const target = fn.facts.reachability.traits.has("readsTraces") ? undefined : fn.jumpTargets.findLast(({ kind }) => kind === "eval");
  if (!target) {
    fn.add({ type: "ThrowStatement", argument: fn.callRuntime("exception", text, id) });
    return;
  }
  // An eval in the same method is reached by a jump, which costs a hundredth of a throw.
  fn.add(es.assign(exceptionVar(fn), fn.callRuntime("dieMessage", text)));
  fn.add(es.assign(fn.errorId(), id));
  fn.leaveBlocks(target.depth);
  target.isBrokenOut = true;
  fn.add(es.breakTo(target.label));
}
