// Unary and binary operators.
import type * as syntax from "../syntax/ast";
import type { Span } from "../syntax/source";
import { callByName } from "./calls";
import { isSubtype } from "./conformance";
import type { Context } from "./context";
import { convertNumber, promote, retype } from "./conversions";
import { AN_OBJECT, type Expectation, INTEGER, NUMBER, SEQUENCE, TEXT } from "./expectations";
import { checkCondition, checkExpr, checkOperand, toCondition, toInt } from "./expressions";
import { constant, invalid, localPlace, operation, sequence, stringConstant } from "./nodes";
import { checkFieldState, checkRead } from "./places";
import type { ArithmeticOperator, Comparison, Expr, OperationName, Statement } from "./typed";
import {
  BYTE_ARRAY, classOf, hasMethods, INT, isArray, isInvalid, isMulnum, isNumberArray, isNumeric, isObject, isString, isUndef, LONG,
  MUTABLE_STRING, OBJECT, sameType, STRING, type Type, typeName,
} from "./types";

/** The operators that only need their operand's type checked: the operation, its operand and its result. */
const SIMPLE_UNARY: Partial<Record<syntax.UnaryOperator, [OperationName, Expectation, Type]>> = {
  length: ["stringLength", TEXT, INT],
  capacity: ["capacity", SEQUENCE, INT],
  dump: ["dump", AN_OBJECT, STRING],
  address: ["address", [(type) => isObject(type) || type.ref === true, "an object or a reference"], STRING],
  type_name: ["typeName", AN_OBJECT, STRING],
  is_read_only: ["isReadOnly", TEXT, INT],
  is_fixed_length: ["isFixedLength", SEQUENCE, INT],
  is_options: ["isOptions", AN_OBJECT, INT],
};

export function checkUnary(context: Context, node: syntax.ExprOf<"unary">): Expr {
  const { operator, operand, start: at } = node;
  const role = `the operand of ${operator}`;
  const simple = SIMPLE_UNARY[operator];
  if (simple) {
    const value = checkOperand(context, operand, role, simple[1]);
    // A dump shows the address of everything that it reaches.
    if (operator === "address" || operator === "dump") context.noteIdentity(operator === "dump" ? OBJECT : value.type);
    return operation(simple[0], simple[2], [value], at);
  }
  switch (operator) {
    case "+": {
      const value = promote(checkOperand(context, operand, role, NUMBER));
      return value.kind === "constant" ? value : retype(value, value.type);
    }
    case "-":
    case "~": {
      const value = promote(checkOperand(context, operand, role, operator === "-" ? NUMBER : INTEGER));
      return operation(operator === "-" ? "negate" : "complement", value.type, [value], at);
    }
    case "!":
      return operation("not", INT, [checkCondition(context, operand)], at);
    case "@": {
      const value = checkExpr(context, operand);
      context.notePeek(value);
      return checkCount(context, operand, value);
    }
    case "\\":
      return checkReference(context, operand);
    case "copy": {
      const value = checkOperand(context, operand, role, [(type) => isString(type) || isNumberArray(type), "a string or an array of numbers"]);
      return operation("copy", value.type, [value], at);
    }
    case "new_string_len":
      return operation("newString", MUTABLE_STRING, [toInt(context, operand, checkExpr(context, operand), role)], at);
    case "compile_type_name":
      return context.typeOnly(() => checkExpr(context, operand), (type) => stringConstant(typeName(type), at));
    case "isweak":
    case "exists":
      return checkFieldState(context, operator, operand);
    default:
      return checkRead(context, node);
  }
}

/** `@value`. */
export function checkCount(context: Context, span: Span, value: Expr): Expr {
  if (isArray(value.type)) return operation("arrayLength", INT, [value], span.start);
  if (hasMethods(value.type) && classOf(value.type).findMethod("length")) {
    const length = callByName(context, span, value, "length", []);
    if (sameType(length.type, INT) || isInvalid(length.type)) return length;
  }
  const notes = isString(value.type) ? ["help: the length of a string is: length $string"] : [];
  return context.wrongType(span, value, "the operand of @", "an array or a Countable object", notes);
}

function checkReference(context: Context, node: syntax.Expr): Expr {
  const value = checkExpr(context, node);
  if (!isNumeric(value.type) && !isMulnum(value.type)) {
    return context.wrongType(node, value, "the operand of \\", "a number or a multi-numeric value", ["note: an object is passed by reference already"]);
  }
  if (value.kind !== "local") return context.error(node, "only a local variable can be referenced");
  value.local.referenced = true;
  return { kind: "reference", type: { ...value.type, ref: true }, local: value.local, at: node.start };
}

/** A chain is cut into temporaries at this length, or sooner when it is deep inside others, so that no later pass recurses more deeply. */
const MOST_CHAINED = 40;

export function checkBinary(context: Context, node: syntax.ExprOf<"binary">): Expr {
  const chain = [node];
  for (let { left } = node; left.kind === "binary"; left = left.left) chain.push(left);
  const steps: Statement[] = [];
  const { depth } = context;
  const most = depth > 2 * MOST_CHAINED ? 2 : MOST_CHAINED;
  context.depth += Math.min(chain.length, most) - (chain.length > most ? 0 : 1);
  let value = checkExpr(context, chain[chain.length - 1].left);
  for (const [index, link] of chain.toReversed().entries()) {
    if (index > 0 && index % most === 0) value = localPlace(context.temporary("part", value, steps), value.at);
    value = applyBinary(context, link, value, checkExpr(context, link.right));
  }
  context.depth = depth;
  return sequence(steps, value);
}

const TEXT_COMPARISONS: Record<string, Comparison> = { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=", cmp: "<=>" };

export type BinaryNode = Pick<syntax.ExprOf<"binary">, "operator" | "operatorSpan" | "left" | "right">;

export function applyBinary(context: Context, node: BinaryNode, left: Expr, right: Expr): Expr {
  const { operator } = node;
  const at = node.operatorSpan.start;
  switch (operator) {
    case "&&":
    case "||":
      return { kind: "logical", type: INT, operator, left: toCondition(context, node.left, left), right: toCondition(context, node.right, right), at };
    case "//":
      return applyDefinedOr(context, node, left, right);
    case ".":
      return operation("concat", STRING, [toText(context, node, "left", left), toText(context, node, "right", right)], at);
    case "eq":
    case "ne":
    case "lt":
    case "le":
    case "gt":
    case "ge":
    case "cmp": {
      const [leftText, rightText] = [toText(context, node, "left", left), toText(context, node, "right", right)];
      return { kind: "compare", type: INT, operator: TEXT_COMPARISONS[operator], left: leftText, right: rightText, byText: true, at };
    }
    case "==":
    case "!=":
    case "<":
    case "<=":
    case ">":
    case ">=":
    case "<=>":
      return applyComparison(context, node, operator, left, right);
    default:
      return applyArithmetic(context, node, operator, left, right);
  }
}

function toText(context: Context, node: BinaryNode, side: "left" | "right", value: Expr): Expr {
  const { operator } = node;
  if (isString(value.type)) return value;
  if (sameType(value.type, BYTE_ARRAY)) return operation("bytesToString", STRING, [value], value.at);
  if (operator === "." && isNumeric(value.type)) return operation("numberToString", STRING, [value], value.at);
  let help: string | undefined;
  if (isNumeric(value.type)) help = `compare numbers with ${TEXT_COMPARISONS[operator]}`;
  else if (value.type.basic.name === "object" && !isArray(value.type)) help = "convert it with a cast: (string)";
  else if (hasMethods(value.type) && classOf(value.type).findMethod("to_string")) help = "call its to_string method";
  const expected = operator === "." ? "a string, a number or byte[]" : "a string or byte[]";
  return context.wrongType(node[side], value, `the ${side} operand of ${operator}`, expected, help ? [`help: ${help}`] : []);
}

function applyDefinedOr(context: Context, node: BinaryNode, left: Expr, right: Expr): Expr {
  const { type } = left;
  if (!isObject(type)) return context.wrongType(node.left, left, "the left operand of //", "an object", isNumeric(type) ? ["help: for numbers, use ||"] : []);
  if (!isUndef(right.type) && (!isSubtype(right.type, type) || (type.mutable && !right.type.mutable))) {
    return context.wrongType(node.right, right, "the right operand of //", `${typeName(type)} like the left`);
  }
  return { kind: "logical", type, operator: "//", left, right, at: node.operatorSpan.start };
}

/** Reports the first operand that fails the test, and says whether both passed. */
function bothAre(context: Context, node: BinaryNode, left: Expr, right: Expr, [test, description]: Expectation): boolean {
  const side = test(left.type) ? "right" : "left";
  const value = side === "left" ? left : right;
  if (test(value.type)) return true;
  const textOperator = node.operator === "+" ? "." : Object.keys(TEXT_COMPARISONS).find((name) => TEXT_COMPARISONS[name] === node.operator);
  const notes = isString(value.type) && textOperator ? [`help: for strings, use ${textOperator}; to read one as a number, cast it`] : [];
  context.wrongType(node[side], value, `the ${side} operand of ${node.operator}`, description, notes);
  return false;
}

function widerType(left: Expr, right: Expr): Type {
  return [left.type, right.type, INT].reduce((a, b) => (b.basic.id > a.basic.id ? b : a));
}

function applyComparison(context: Context, node: BinaryNode, operator: Comparison, left: Expr, right: Expr): Expr {
  const at = node.operatorSpan.start;
  const byIdentity = (operator === "==" || operator === "!=") && !isNumeric(left.type) && !isNumeric(right.type);
  if (!byIdentity) {
    if (!bothAre(context, node, left, right, NUMBER)) return constant(INT, 0, at);
    const type = widerType(left, right);
    return { kind: "compare", type: INT, operator, left: convertNumber(left, type), right: convertNumber(right, type), at };
  }
  context.noteIdentity(left.type, right.type);
  const expectation: Expectation = left.type.ref || (isUndef(left.type) && right.type.ref)
    ? [(type) => type.ref === true || isUndef(type), "a reference or undef"]
    : [(type) => isObject(type) || isUndef(type), "an object or undef"];
  return bothAre(context, node, left, right, expectation) ? { kind: "compare", type: INT, operator, left, right, at } : constant(INT, 0, at);
}

function applyArithmetic(context: Context, node: BinaryNode, operator: ArithmeticOperator, left: Expr, right: Expr): Expr {
  const at = node.operatorSpan.start;
  let expectation = ["+", "-", "*", "/"].includes(operator) ? NUMBER : INTEGER;
  if (operator.includes("_")) {
    const exact = operator.endsWith("long") ? LONG : INT;
    expectation = [(type) => sameType(type, exact), typeName(exact)];
  }
  if (!bothAre(context, node, left, right, expectation)) return invalid(at);
  if (operator === "<<" || operator === ">>" || operator === ">>>") {
    const shifted = promote(left);
    return { kind: "arithmetic", type: shifted.type, operator, left: shifted, right: toInt(context, node.right, right, `the count of ${operator}`), at };
  }
  const type = widerType(left, right);
  return { kind: "arithmetic", type, operator, left: convertNumber(left, type), right: convertNumber(right, type), at };
}
