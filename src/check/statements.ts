import { ERROR_ID } from "#runtime";
import type * as syntax from "../syntax/ast";
import { checkCommand, checkCopyFields, checkMessage } from "./commands";
import type { Context } from "./context";
import { checkCondition, checkEffect, checkExpr, checkIntOperand } from "./expressions";
import { block, intConstant, localPlace, operation, sequence, statement } from "./nodes";
import { checkCount } from "./operators";
import { declareWith, indexInto } from "./places";
import { fuseSplitLoops } from "./split-loops";
import type { Block, Expr, Statement, StatementOf } from "./typed";
import { INT, isClass, isInvalid, isUndef, isVoid, isWithinInt, STRING, typeName } from "./types";

export function checkBlock(context: Context, node: syntax.Block): Block {
  context.depth++;
  const statements = context.inScope(() => node.statements.map((each) => checkStatement(context, each)));
  context.depth--;
  fuseSplitLoops(context, statements);
  return block(statements, node.start);
}

export function checkStatement(context: Context, node: syntax.Statement): Statement {
  const at = node.start;
  /** Variables declared in a condition belong to an invisible block around the statement. */
  const inOwnBlock = (check: () => Statement[]): Block => context.inScope(() => block(check(), at));
  switch (node.kind) {
    case "block":
      return checkBlock(context, node);
    case "expression":
      return { kind: "expression", expression: checkEffect(context, node.expression), at };
    case "if":
      return inOwnBlock(() => [checkIf(context, node)]);
    case "ifRequire": {
      const taken = context.program.classes.has(node.className.text) ? node.found : node.otherwise;
      return taken ? checkBlock(context, taken) : block([], at);
    }
    case "loop":
      return inOwnBlock(() => checkLoop(context, node));
    case "foreach":
      return inOwnBlock(() => checkForeach(context, node));
    case "switch":
      return inOwnBlock(() => [checkSwitch(context, node)]);
    case "eval":
      return { kind: "eval", body: checkBlock(context, node.body), at };
    case "jump":
      return checkJump(context, node);
    case "return":
      return checkReturn(context, node);
    case "die":
      return checkDie(context, node);
    case "command":
      return checkCommand(context, node);
    case "copyFields":
      return checkCopyFields(context, node);
  }
}

function checkIf(context: Context, node: syntax.StatementOf<"if">): Statement {
  const branches = node.branches.map((branch, index) => {
    // An elsif is an if inside an else, so its condition may declare a name again.
    if (index > 0) context.forgetDeclarations();
    const condition = checkCondition(context, branch.condition);
    return { condition: branch.negated ? operation("not", INT, [condition], condition.at) : condition, body: checkBlock(context, branch.body) };
  });
  return { kind: "if", branches, otherwise: node.otherwise && checkBlock(context, node.otherwise), at: node.start };
}

function checkLoopBody(context: Context, body: syntax.Block): Block {
  context.loops++;
  const checked = checkBlock(context, body);
  context.loops--;
  return checked;
}

function checkLoop(context: Context, node: syntax.StatementOf<"loop">): Statement[] {
  const init = node.init ? [statement(checkEffect(context, node.init))] : [];
  const condition = node.condition && checkCondition(context, node.condition);
  const body = checkLoopBody(context, node.body);
  return [...init, { kind: "loop", condition, step: node.step && checkEffect(context, node.step), body, at: node.start }];
}

/** The list and its length are taken once, before the first round. */
function checkForeach(context: Context, node: syntax.StatementOf<"foreach">): Statement[] {
  const at = node.list.start;
  const steps: Statement[] = [];
  const value = checkExpr(context, node.list);
  context.notePeek(value);
  const list = localPlace(Object.assign(context.temporary("list", value, steps), { escapes: 0 }), at);
  const count = localPlace(context.temporary("count", checkCount(context, node.list, list), steps), at);
  const counter = context.temporary("index", intConstant(0, at), steps);
  counter.reassigned = true;
  const index = localPlace(counter, at);
  const item = isInvalid(count.type) ? count : indexInto(context, node.list, list, index);
  const declaration = declareWith(context, node.variable, item, node.list);
  const body = checkLoopBody(context, node.body);
  body.statements.unshift(statement(declaration));
  const next: Expr = { kind: "arithmetic", type: INT, operator: "+", left: index, right: intConstant(1, at), at };
  const condition: Expr = { kind: "compare", type: INT, operator: "<", left: index, right: count, at };
  steps.push({ kind: "loop", condition, step: { kind: "assign", type: INT, target: index, value: next, at }, body, at: node.start });
  if (declaration.kind === "declare") context.foreaches.set(steps, declaration);
  return steps;
}

function checkSwitch(context: Context, node: syntax.StatementOf<"switch">): Statement {
  const subject = checkIntOperand(context, node.subject, "the operand of switch");
  const seen = new Set<number>();
  const caseValue = (valueNode: syntax.Expr): number => {
    const value = checkExpr(context, valueNode);
    if (value.kind !== "constant" || !isWithinInt(value.type)) {
      if (!isInvalid(value.type)) context.error(valueNode, "a case must be an int literal, a character literal or an enum item");
      return 0;
    }
    if (seen.has(value.value as number)) context.error(valueNode, `this switch already has a case for ${value.value}`);
    seen.add(value.value as number);
    return value.value as number;
  };
  context.switches++;
  const cases: StatementOf<"switch">["cases"] = node.cases.map(({ value, body }) => ({
    value: value && caseValue(value),
    body: body && checkBlock(context, body),
  }));
  context.switches--;
  return { kind: "switch", subject, cases, at: node.start };
}

function checkJump(context: Context, node: syntax.StatementOf<"jump">): Statement {
  const { keyword } = node;
  if (keyword === "break" && context.switches === 0) {
    context.error(node, "break can only stand in a switch", context.loops > 0 ? ["help: leave a loop with last"] : []);
  } else if (keyword !== "break" && context.loops === 0) {
    context.error(node, `${keyword} can only stand in a loop`);
  }
  return { kind: "jump", keyword, at: node.start };
}

function checkReturn(context: Context, node: syntax.StatementOf<"return">): Statement {
  const { returnType } = context.method;
  const at = node.start;
  if (!node.value) {
    if (!isVoid(returnType) && !isInvalid(returnType)) context.error(node, `this method returns ${typeName(returnType)}, so return needs a value`);
    return { kind: "return", at };
  }
  const value = checkExpr(context, node.value);
  if (!isVoid(returnType)) return { kind: "return", value: context.assignable(node.value, value, returnType, "the return value"), at };
  if (!isInvalid(value.type)) context.error(node.value, `this method is void, so it cannot return ${isVoid(value.type) ? "a result" : typeName(value.type)}`);
  return { kind: "return", at };
}

function checkErrorId(context: Context, node: syntax.StatementOf<"die">): Expr {
  if (node.errorId) return checkIntOperand(context, node.errorId, "the error ID");
  if (node.errorClass) {
    const type = context.resolveType(node.errorClass);
    if (!isClass(type) && !isInvalid(type)) context.error(node.errorClass, `the error class of die must be a class, but ${typeName(type)} is not one`);
    return intConstant(type.basic.id, node.start);
  }
  const rethrows = node.message?.kind === "keyword" && node.message.keyword === "$@";
  return rethrows ? operation("evalErrorId", INT, [], node.start) : intConstant(ERROR_ID, node.start);
}

function checkDie(context: Context, node: syntax.StatementOf<"die">): Statement {
  const at = node.start;
  const errorId = checkErrorId(context, node);
  const given = node.message && checkExpr(context, node.message);
  const message: Expr = node.message && given && !isUndef(given.type)
    ? checkMessage(context, node.message, given, "the message of die")
    : { kind: "zero", type: STRING, at };
  if (errorId.kind === "constant" && errorId.value !== 0) return { kind: "die", message, errorId, at };

  // The ID 0 means that there is no error, so `$@` is set and nothing is thrown.
  const steps: Statement[] = [];
  const id = context.stabilize("id", errorId, steps);
  const text = context.stabilize("message", message, steps);
  const setsOnly = statement({ kind: "assign", type: STRING, target: { kind: "exceptionVar", type: STRING, at }, value: text, at });
  const branches = [{ condition: id, body: block([{ kind: "die", message: text, errorId: id, at }], at) }];
  return statement(sequence([...steps, { kind: "if", branches, otherwise: block([setsOnly], at), at }], intConstant(0, at)));
}
