// Gives each expression its type. The cases here are short; operators, places, calls and constructors have their own files.
import { encodeUtf8 } from "#runtime";
import type * as syntax from "../syntax/ast";
import { MOST_NESTING } from "../syntax/parser";
import type { Span } from "../syntax/source";
import { checkClassCall, checkInstanceCall } from "./calls";
import { checkAnonMethod, checkArrayLiteral, checkNew, checkNewArray, checkOptions } from "./constructors";
import type { Context } from "./context";
import { convertForCast, convertNumber, explainMismatch, promote } from "./conversions";
import type { Expectation } from "./expectations";
import { constant, intConstant, invalid, operation, sequence, stringConstant } from "./nodes";
import { checkBinary, checkUnary } from "./operators";
import { checkAssignment, checkDeclaration, checkIncrement, checkRead } from "./places";
import { checkStatement } from "./statements";
import { checkCan, checkTypeTest } from "./type-tests";
import type { Expr } from "./typed";
import {
  INT, isClass, isInvalid, isNumeric, isObject, isUndef, isVoid, isWithinInt, NUMERIC_TYPES, sameType, STRING, typeName,
  typeOf, UNDEF,
} from "./types";

/** The parser limits how deeply the text nests, but chains such as `$a->b->c` make a tree that is deeper than its text. */
const MOST_DEPTH = MOST_NESTING + 100;

export function checkExpr(context: Context, node: syntax.Expr): Expr {
  if (context.depth > MOST_DEPTH) {
    return context.error(node, `this is nested more than ${MOST_NESTING} levels deep`, ["help: move a part of it into a variable or a method"]);
  }
  context.depth++;
  const checked = checkNode(context, node);
  context.depth--;
  return checked;
}

function checkNode(context: Context, node: syntax.Expr): Expr {
  const at = node.start;
  switch (node.kind) {
    case "number":
      return constant(NUMERIC_TYPES[node.type], node.value, at);
    case "string":
      return stringConstant(node.text, at);
    case "keyword":
      return checkKeyword(context, node);
    case "variable":
    case "element":
    case "field":
    case "hashValue":
      return checkRead(context, node);
    case "my":
      return checkDeclaration(context, node);
    case "unary":
      return checkUnary(context, node);
    case "binary":
      return checkBinary(context, node);
    case "conditional":
      return checkConditional(context, node);
    case "assign":
      return checkAssignment(context, node, true);
    case "increment":
      return checkIncrement(context, node, true);
    case "cast":
      return checkCast(context, node);
    case "typeTest":
      return checkTypeTest(context, node);
    case "basicTypeId":
      return intConstant(context.resolveType(node.type).basic.id, at);
    case "can":
      return checkCan(context, node);
    case "caller":
      return checkCaller(context, node);
    case "new":
      return checkNew(context, node);
    case "newArray":
      return checkNewArray(context, node);
    case "array":
      return checkArrayLiteral(context, node);
    case "options":
      return checkOptions(context, node);
    case "anonMethod":
      return checkAnonMethod(context, node);
    case "classCall":
      return checkClassCall(context, node);
    case "instanceCall":
      return checkInstanceCall(context, node);
    case "sequence":
      return sequence(node.steps.map((step) => checkStatement(context, step)), checkExpr(context, node.value));
  }
}

/** Checks an expression whose value is not used. */
export function checkEffect(context: Context, node: syntax.Expr): Expr {
  if (node.kind === "assign") return checkAssignment(context, node, false);
  return node.kind === "increment" ? checkIncrement(context, node, false) : checkExpr(context, node);
}

export function checkOperand(context: Context, node: syntax.Expr, role: string, [test, description]: Expectation): Expr {
  const value = checkExpr(context, node);
  return test(value.type) ? value : context.wrongType(node, value, role, description);
}

export function toInt(context: Context, node: Span, value: Expr, role: string): Expr {
  if (isWithinInt(value.type)) return promote(value);
  return context.wrongType(node, value, role, "byte, short or int", isNumeric(value.type) ? ["help: convert it with a cast: (int)"] : []);
}

export function checkIntOperand(context: Context, node: syntax.Expr, role: string): Expr {
  return toInt(context, node, checkExpr(context, node), role);
}

/** The int that a value counts as in a condition. */
export function toCondition(context: Context, node: syntax.Expr, value: Expr): Expr {
  const { type, at } = value;
  if (isWithinInt(type)) return promote(value);
  if (isUndef(type)) return intConstant(0, at);
  if (isClass(type) && type.basic.name === "Bool") return operation("boolValue", INT, [value], at);
  if (!isNumeric(type) && !isObject(type) && !type.ref) return context.wrongType(node, value, "a condition", "a number, an object or a reference");
  const right: Expr = isNumeric(type) ? convertNumber(intConstant(0, at), type) : { kind: "zero", type, at };
  return { kind: "compare", type: INT, operator: "!=", left: value, right, at };
}

export function checkCondition(context: Context, node: syntax.Expr): Expr {
  return toCondition(context, node, checkExpr(context, node));
}

function checkKeyword(context: Context, { keyword, start: at }: syntax.ExprOf<"keyword">): Expr {
  const { source } = context.outmost.decl;
  switch (keyword) {
    case "undef":
      return { kind: "zero", type: UNDEF, at };
    case "true":
    case "false":
      return operation(keyword, typeOf(context.program.defaultClass("Bool")), [], at);
    case "eval_error_id":
      return operation("evalErrorId", INT, [], at);
    case "args_width":
      return operation("argsWidth", INT, [], at);
    case "__PACKAGE__":
      return stringConstant(context.outmost.name, at);
    case "__FILE__":
      return stringConstant(encodeUtf8(source.name), at);
    case "__LINE__":
      return intConstant(source.position(at).line, at);
    case "$@":
      return { kind: "exceptionVar", type: STRING, at };
  }
}

function checkConditional(context: Context, node: syntax.ExprOf<"conditional">): Expr {
  const condition = checkCondition(context, node.condition);
  const whenTrue = checkExpr(context, node.whenTrue);
  let whenFalse = checkExpr(context, node.whenFalse);
  const { type } = whenTrue;
  if (isInvalid(type) || isInvalid(whenFalse.type)) return invalid(node.start);
  if (isVoid(type) || isUndef(type)) {
    return context.wrongType(node.whenTrue, whenTrue, "the first choice of ?:", "a value with a type", isUndef(type) ? ["help: cast it, as in (string)undef"] : []);
  }
  if (isUndef(whenFalse.type)) whenFalse = context.assignable(node.whenFalse, whenFalse, type, "the second choice of ?:");
  else if (!sameType(type, whenFalse.type) || !type.mutable !== !whenFalse.type.mutable) {
    return context.wrongType(node.whenFalse, whenFalse, "the second choice of ?:", `${typeName(type)} like the first`, ["help: cast one to the type of the other"]);
  }
  return { kind: "conditional", type, condition, whenTrue, whenFalse, at: node.start };
}

function checkCast(context: Context, node: syntax.ExprOf<"cast">): Expr {
  const value = checkExpr(context, node.operand);
  const type = context.resolveType(node.type);
  if (isInvalid(type) || isInvalid(value.type)) return { kind: "zero", type, at: node.start };
  const converted = sameType(value.type, type) && !type.mutable ? value : convertForCast(context.program, value, type);
  if (converted) return { ...converted, type };
  context.error(node, `cannot cast ${typeName(value.type)} to ${typeName(type)}`, explainMismatch(context.program, value, type));
  return { kind: "zero", type, at: node.start };
}

function checkCaller(context: Context, node: syntax.ExprOf<"caller">): Expr {
  const info = context.program.defaultClass("CallerInfo");
  context.uses.instantiates.add(info);
  const level = node.level ? checkIntOperand(context, node.level, "the level of caller") : intConstant(0, node.start);
  return operation("caller", typeOf(info), [level], node.start);
}
