// isa, is_type and their kin, and can.
import type * as syntax from "../syntax/ast";
import type { Context } from "./context";
import { checkExpr, checkOperand, toCondition, toInt } from "./expressions";
import { intConstant, invalid, operation, sequence, statement } from "./nodes";
import type { Expr } from "./typed";
import { classOf, hasMethods, INT, isAnyObject, isClass, isInvalid, isObject, isString, sameType, type Type, typeName } from "./types";

function hasUnion(type: Type): boolean {
  return type.union !== undefined || (type.of !== undefined && hasUnion(type.of));
}

/** `wanted` may stop before the end of a chain of `of`. */
function matchesCompileType(actual: Type, wanted: Type): boolean {
  if (!sameType(actual, wanted) || !actual.mutable !== !wanted.mutable) return false;
  return !wanted.of || (actual.of !== undefined && matchesCompileType(actual.of, wanted.of));
}

function testErrorId(context: Context, node: syntax.ExprOf<"typeTest">, id: Expr, against: Type): Expr {
  const at = node.start;
  if (!isClass(against)) return context.error(node.type, `an error type must be a class, but ${typeName(against)} is not one`);
  if (node.test.startsWith("isa")) return { kind: "typeTest", type: INT, test: "isaError", operand: id, against, at };
  return { kind: "compare", type: INT, operator: "==", left: id, right: intConstant(against.basic.id, at), at };
}

export function checkTypeTest(context: Context, node: syntax.ExprOf<"typeTest">): Expr {
  const { test, start: at } = node;
  const against = context.resolveType(node.type);
  if (test === "is_compile_type") {
    if (hasUnion(against)) return context.error(node.type, "the type of is_compile_type cannot contain a union");
    return context.typeOnly(() => checkExpr(context, node.operand), (type) => intConstant(Number(matchesCompileType(type, against)), at));
  }
  const value = checkExpr(context, node.operand);
  const role = `the left operand of ${test}`;
  if (isInvalid(against) || isInvalid(value.type)) return invalid(at);
  if (test === "isa_error" || test === "is_error") return testErrorId(context, node, toInt(context, node.operand, value, role), against);
  if (value.kind === "exceptionVar" && !isString(against)) {
    const right = testErrorId(context, node, operation("evalErrorId", INT, [], at), against);
    return { kind: "logical", type: INT, operator: "&&", left: toCondition(context, node.operand, value), right, at };
  }
  if (isAnyObject(against)) return context.error(node.type, `the type of ${test} cannot be object`, ["help: to test for undef, write != undef"]);
  if (!isObject(against)) return sequence([statement(value)], intConstant(Number(sameType(value.type, against)), at));
  if (!isObject(value.type)) return context.wrongType(node.operand, value, role, "an object");
  return { kind: "typeTest", type: INT, test: test === "isa" ? "isa" : "isType", operand: value, against, at };
}

export function checkCan(context: Context, node: syntax.ExprOf<"can">): Expr {
  const value = checkOperand(context, node.operand, "the left operand of can", [hasMethods, "of a class or an interface"]);
  if (isInvalid(value.type)) return value;
  const through = classOf(value.type);
  const method = through.findMethod(node.method.text);
  if (!method) return context.noSuchMember(through, "method", node.method, [...through.methods.values()]);
  if (method.isStatic) return sequence([statement(value)], intConstant(0, node.start));
  context.uses.calls.push({ method, through, onlyTests: true });
  return { kind: "can", type: INT, operand: value, methodName: method.name, at: node.start };
}
