// Statements that are a word and its operands.
import { ERROR_ID } from "#runtime";
import type * as syntax from "../syntax/ast";
import type { Context } from "./context";
import { AN_OBJECT, SEQUENCE, TEXT } from "./expectations";
import { checkExpr, checkIntOperand, checkOperand } from "./expressions";
import { block, intConstant, localPlace, operation, sequence, statement, stringConstant } from "./nodes";
import { checkFieldState, fieldPlace } from "./places";
import type { Comparison, Expr, Statement } from "./typed";
import { classOf, INT, isClass, isInvalid, isNumeric, isObject, isString, STRING, typeName, VOID } from "./types";

/** A string, or a number as its text. */
export function checkMessage(context: Context, node: syntax.Expr, value: Expr, role: string): Expr {
  if (isNumeric(value.type)) return operation("numberToString", STRING, [value], value.at);
  if (isString(value.type)) return value;
  return context.wrongType(node, value, role, "a string or a number", isObject(value.type) ? ["help: call its to_string, or show it with dump"] : []);
}

function checkWarning(context: Context, node: syntax.Expr, command: string): Expr {
  const value = checkExpr(context, node);
  if (value.type.ref) return operation("address", STRING, [value], value.at);
  if (isObject(value.type) && !isString(value.type)) {
    context.noteIdentity(value.type);
    return operation("warningText", STRING, [value], value.at);
  }
  return checkMessage(context, node, value, `the operand of ${command}`);
}

/** Below level 0 nothing happens, at 0 it warns, and above it dies. */
function checkLeveled(context: Context, { command, operands, start: at }: syntax.StatementOf<"command">): Statement {
  const steps: Statement[] = [];
  const message = localPlace(context.temporary("message", checkWarning(context, operands[0], command), steps), at);
  const level = localPlace(context.temporary("level", checkIntOperand(context, operands[1], "the level"), steps), at);
  const levelIs = (operator: Comparison): Expr => ({ kind: "compare", type: INT, operator, left: level, right: intConstant(0, at), at });
  const branches = [
    { condition: levelIs(">"), body: block([{ kind: "die", message, errorId: intConstant(ERROR_ID, at), at }], at) },
    { condition: levelIs("=="), body: block([statement(operation(command === "warn_level" ? "warn" : "diag", VOID, [message], at))], at) },
  ];
  return statement(sequence([...steps, { kind: "if", branches, at }], intConstant(0, at)));
}

/** The operand of a command that leaves a mark even on a read-only string. */
function checkMarked(context: Context, node: syntax.Expr, role: string): Expr {
  const value = checkOperand(context, node, role, SEQUENCE);
  context.noteIdentity(value.type);
  return value;
}

function checkResize(context: Context, { command, operands, start: at }: syntax.StatementOf<"command">): Expr {
  const role = `the first operand of ${command}`;
  const target = command === "set_length" ? checkOperand(context, operands[0], role, SEQUENCE) : checkMarked(context, operands[0], role);
  if (command === "set_length" && isString(target.type) && !target.type.mutable) {
    context.wrongType(operands[0], target, role, "a mutable string or an array", ["help: convert it with a cast: (mutable string)"]);
  }
  context.uses.resizes.push(target.type);
  const size = checkIntOperand(context, operands[1], `the second operand of ${command}`);
  return operation(command === "set_length" ? "setLength" : "setCapacity", VOID, [target, size], at);
}

function checkPlainCommand(context: Context, node: syntax.StatementOf<"command">): Expr {
  const { command, start: at } = node;
  const [operand] = node.operands;
  const role = `the operand of ${command}`;
  switch (command) {
    case "print":
    case "say": {
      const text = checkMessage(context, operand, checkExpr(context, operand), role);
      return operation(node.toStderr ? "printStderr" : "print", VOID, command === "say" ? [text, stringConstant("\n", at)] : [text], at);
    }
    case "warn":
    case "diag":
      return operation(command, VOID, [operand ? checkWarning(context, operand, command) : stringConstant("Warning", at)], at);
    case "weaken":
    case "unweaken":
    case "delete":
      return checkFieldState(context, command, operand);
    case "make_read_only":
      return operation("makeReadOnly", VOID, [checkOperand(context, operand, role, TEXT)], at);
    case "make_fixed_length":
      return operation("makeFixedLength", VOID, [checkMarked(context, operand, role)], at);
    case "enable_options":
    case "disable_options":
      return operation(command === "enable_options" ? "enableOptions" : "disableOptions", VOID, [checkOperand(context, operand, role, AN_OBJECT)], at);
    case "set_length":
    case "set_capacity":
      return checkResize(context, node);
    default:
      return operation("breakPoint", VOID, [], at);
  }
}

export function checkCommand(context: Context, node: syntax.StatementOf<"command">): Statement {
  return node.command.endsWith("_level") ? checkLeveled(context, node) : statement(checkPlainCommand(context, node));
}

export function checkCopyFields(context: Context, node: syntax.StatementOf<"copyFields">): Statement {
  const at = node.start;
  const steps: Statement[] = [];
  const to = context.stabilize("to", checkExpr(context, node.to), steps);
  const from = context.stabilize("from", checkExpr(context, node.from), steps);
  const type = context.resolveType(node.type);
  if (!isClass(type) && !isInvalid(type)) context.error(node.type, `the type of copy_fields must be a class, but ${typeName(type)} is not one`);
  for (const { name } of isClass(type) ? classOf(type).fields : []) {
    const target = fieldPlace(context, node.to, to, { ...node.to, text: name });
    const source = fieldPlace(context, node.from, from, { ...node.from, text: name });
    if (target.kind !== "field" || source.kind !== "field") break;
    context.uses.testsExistence.add(source.field);
    context.uses.overwrites.push(target.type);
    const condition: Expr = { kind: "fieldState", type: INT, action: "exists", object: from, field: source.field, at };
    const value = context.assignable(node.from, source, target.type, `the field "${name}"`);
    steps.push({ kind: "if", branches: [{ condition, body: block([statement({ kind: "assign", type: target.type, target, value, at })], at) }], at });
  }
  return statement(sequence(steps, intConstant(0, at)));
}
