// What JavaScript calls for a class method that takes and returns only numbers. Anything unusual goes the general way.
//
//   function (method) {
//     return function entry(a0) {
//       if (arguments.length !== 1 || typeof a0 !== "number" || (a0 | 0) !== a0) return method.general.apply(null, arguments);
//       try { return method.code(a0 | 0); } catch (thrown) { throw toJsError(thrown, entry); } finally { afterCall(); }
//     };
//   }
import type { MethodDef } from "../check/model";
import { isLong, isNumeric, isVoid, isWithinInt, numericName, type Type } from "../check/types";
import * as es from "./es";
import { narrowInt } from "./numbers";
import type { UnitScope } from "./unit-scope";

export function hasEntry({ isStatic, access, owner, name, parameters, returnType }: MethodDef): boolean {
  if (!isStatic || access !== "public" || owner.origin.library || name === "INIT" || name === "END") return false;
  return (isVoid(returnType) || isNumeric(returnType)) && parameters.every(({ type }) => isNumeric(type));
}

function converted(argument: es.Expression, type: Type): es.Expression {
  const name = numericName(type);
  if (name === "long") return es.call(es.member(es.id("BigInt"), "asIntN"), [es.number(64), argument]);
  if (name === "float") return es.call(es.member(es.id("Math"), "fround"), [argument]);
  if (name === "double") return argument;
  return name === "int" ? es.binary(argument, "|", es.number(0)) : narrowInt(argument, name);
}

function misfits(argument: es.Expression, type: Type): es.Expression[] {
  const hasOtherType = es.binary(es.unary("typeof", argument), "!==", es.string(isLong(type) ? "bigint" : "number"));
  return isLong(type) || isWithinInt(type) ? [hasOtherType, es.binary(converted(argument, type), "!==", argument)] : [hasOtherType];
}

export function emitEntry(unit: UnitScope, { parameters }: MethodDef): es.Expression {
  const [method, entry, thrown, given] = ["method", "entry", "thrown", "arguments"].map(es.id);
  const args = parameters.map((_, index) => es.id(`a${index}`));
  const isUnusual = parameters
    .flatMap(({ type }, index) => misfits(args[index], type))
    .reduce((left, right) => es.logical(left, "||", right), es.binary(es.member(given, "length"), "!==", es.number(args.length)));
  const call = es.call(es.member(method, "code"), parameters.map(({ type }, index) => converted(args[index], type)));
  const rethrow: es.Statement = { type: "ThrowStatement", argument: es.call(unit.runtime("toJsError"), [thrown, entry]) };
  const finish = es.statement(es.call(unit.runtime("afterCall"), []));
  const body = [
    es.ifThen(isUnusual, es.returning(es.call(es.member(es.member(method, "general"), "apply"), [es.NULL, given]))),
    es.tryFinally([es.returning(call)], [finish], { type: "CatchClause", param: thrown, body: es.block([rethrow]) }),
  ];
  return es.fn([method], [es.returning({ type: "FunctionExpression", id: entry, params: args, body: es.block(body) })]);
}
