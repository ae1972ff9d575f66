// Comparisons and type tests. All but `<=>`, `cmp` and a cast give a JavaScript boolean.
import type { Comparison, ExprOf } from "../check/typed";
import { classOf, isArray, isClass, isString } from "../check/types";
import * as es from "./es";
import { emitValue, emitValues } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { emitTexts } from "./strings";

function compare(left: es.Expression, operator: Comparison, right: es.Expression): es.Expression {
  return es.binary(left, operator === "==" ? "===" : operator === "!=" ? "!==" : (operator as "<"), right);
}

export function emitComparison(fn: FunctionScope, { operator, left, right, byText }: ExprOf<"compare">): es.Expression {
  if (byText) {
    const [a, b] = emitTexts(fn, [left, right], "textOrNull");
    if (operator === "==" || operator === "!=") return compare(a, operator, b);
    const order = fn.callRuntime("compareText", a, b);
    return operator === "<=>" ? order : compare(order, operator, es.number(0));
  }
  const [a, b] = emitValues(fn, [left, right], operator === "<=>");
  if (operator !== "<=>") return compare(a, operator, b);
  return es.conditional(es.binary(a, ">", b), es.number(1), es.conditional(es.binary(a, "<", b), es.number(-1), es.number(0)));
}

export function emitTypeTest(fn: FunctionScope, { test, operand, against }: ExprOf<"typeTest">): es.Expression {
  const { unit } = fn;
  const value = emitValue(fn, operand);
  if (test === "isaError") return fn.callRuntime("isaError", value, unit.type(against));
  const hasType = (object: es.Expression): es.Expression =>
    es.logical(es.binary(object, "!==", es.NULL), "&&", es.binary(es.member(object, "type"), "===", unit.type(against)));
  if (test === "isType") return hasType(fn.atom(value));
  // V8 compiles `instanceof` to a walk of the prototypes, which is fast however many classes a place sees.
  const constructor = isClass(against) ? unit.constructorOf(classOf(against)) : isString(against) ? unit.runtime("Str") : undefined;
  if (test === "isa") return constructor ? es.binary(value, "instanceof", constructor) : fn.callRuntime("isa", value, unit.type(against));
  if (!constructor && !isArray(against)) return fn.callRuntime("cast", value, unit.type(against));
  const object = fn.atom(value);
  // A cast expects to succeed, so without subclasses it sees one shape, and comparing the type is then a single check.
  const isQuick = constructor && isClass(against) && fn.facts.hasSubclasses(classOf(against))
    ? es.binary(object, "instanceof", constructor)
    : es.binary(es.member(object, "type"), "===", unit.type(against));
  return es.conditional(es.logical(es.binary(object, "===", es.NULL), "||", isQuick), object, fn.callRuntime("cast", object, unit.type(against)));
}

export function emitCan(fn: FunctionScope, { operand, methodName }: ExprOf<"can">): es.Expression {
  const object = fn.atom(emitValue(fn, operand));
  return es.logical(es.binary(object, "!==", es.NULL), "&&", es.binary(es.member(object, `m$${methodName}`), "!==", es.UNDEFINED));
}
