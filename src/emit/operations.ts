// The operators that are words, and the conversions between strings, numbers and boxes.
import { FIXED_LENGTH, READ_ONLY } from "#runtime";
import type { ExprOf, OperationName } from "../check/typed";
import { classOf, elementType, isMulnum, isObjectArray, isString, numericName } from "../check/types";
import * as es from "./es";
import { emitCondition, emitValue, emitValues, isNeverUndef, toInt } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { emitNegation, narrowInt } from "./numbers";
import { emitText, emitTextOr, emitTexts, isText, newString } from "./strings";
import { emitPart, isPartVariable } from "./text-parts";
import { type RuntimeName, zeroOf } from "./unit-scope";

type Operation = ExprOf<"operation">;
type Emitter = (fn: FunctionScope, expr: Operation) => es.Expression;

function runtimeCall(name: RuntimeName, ...extra: es.Expression[]): Emitter {
  return (fn, { operands }) => fn.callRuntime(name, ...emitValues(fn, operands), ...extra);
}

function property(name: string): Emitter {
  return (fn, { operands }) => fn.member(emitValue(fn, operands[0]), name);
}

const text: Emitter = (fn, expr) => newString(fn, emitText(fn, expr));

function printer(name: RuntimeName, whenUndef: string): Emitter {
  return (fn, { operands }) => fn.callRuntime(name, operands.map((operand) => emitTextOr(fn, operand, whenUndef)).reduce((a, b) => es.binary(a, "+", b)));
}

function emitStringToNumber(fn: FunctionScope, { type, operands }: Operation): es.Expression {
  const [value] = emitTexts(fn, operands, "textOrNull");
  const name = numericName(type);
  if (name === "long") return fn.callRuntime("textToLong", value);
  if (name === "float" || name === "double") return fn.callRuntime("textToFloating", value, es.string(name));
  return fn.callRuntime("textToInt", value, es.number({ byte: 8, short: 16, int: 32 }[name]));
}

function emitBoxing(fn: FunctionScope, { type, operands }: Operation): es.Expression {
  const { unit } = fn;
  const values = emitValues(fn, operands);
  if (type.basic.name !== "Int" || !fn.facts.sharesInts) return es.construct(unit.constructorOf(classOf(type)), values);
  return es.call(unit.constant("Int$$shared", () => es.call(unit.runtime("shareInts"), [])), values);
}

function emitUnboxing(fn: FunctionScope, { type, operands }: Operation): es.Expression {
  const name = numericName(type);
  const unboxer = ({ long: "unboxLong", float: "unboxFloat", double: "unboxDouble" } as const)[name as "long"] ?? "unboxInt";
  return narrowInt(fn.callRuntime(unboxer, emitValue(fn, operands[0])), name);
}

function emitStringLength(fn: FunctionScope, { operands }: Operation): es.Expression {
  if (isPartVariable(fn, operands[0])) return emitPart(fn, operands[0])[2];
  if (isText(fn, operands[0])) return es.member(emitText(fn, operands[0]), "length");
  if (isNeverUndef(fn, operands[0])) return es.member(emitValue(fn, operands[0]), "length");
  const string = fn.atom(emitValue(fn, operands[0]));
  return es.conditional(es.binary(string, "===", es.NULL), es.number(0), es.member(string, "length"));
}

function emitBoolValue(fn: FunctionScope, { operands }: Operation): es.Expression {
  const bool = fn.atom(emitValue(fn, operands[0]));
  return es.conditional(es.binary(bool, "===", es.NULL), es.number(0), es.member(bool, "$value"));
}

function emitSetLength(fn: FunctionScope, { operands }: Operation): es.Expression {
  const { type } = operands[0];
  const [sequence, length] = emitValues(fn, operands);
  fn.effects++;
  if (isObjectArray(type)) return fn.callRuntime("resizeObjects", sequence, length);
  if (isString(type) || isMulnum(elementType(type))) return es.call(fn.member(sequence, "resize"), [length]);
  return fn.callRuntime("resizeNumbers", sequence, length, zeroOf(elementType(type)));
}

const EMITTERS: Record<OperationName, Emitter> = {
  negate: (fn, expr) => emitNegation(fn, expr, "-"),
  complement: (fn, expr) => emitNegation(fn, expr, "~"),
  not: (fn, { operands }) => toInt(es.not(emitCondition(fn, operands[0]))),
  boolValue: emitBoolValue,
  true: (fn) => fn.unit.runtime("TRUE"),
  false: (fn) => fn.unit.runtime("FALSE"),
  evalErrorId: (fn) => fn.errorId(),
  argsWidth: () => es.member(es.id("arguments"), "length"),
  numberToString: text,
  concat: text,
  dump: text,
  address: text,
  warningText: text,
  hasPart: (fn, { operands }) => toInt(es.call(es.member(emitValue(fn, operands[0]), "advance"), [])),
  takePart: text,
  stringToNumber: emitStringToNumber,
  stringToBytes: runtimeCall("stringToBytes"),
  bytesToString: runtimeCall("bytesToString"),
  objectToString: runtimeCall("castToString"),
  toMutable: runtimeCall("toMutable"),
  box: emitBoxing,
  unbox: emitUnboxing,
  stringLength: emitStringLength,
  arrayLength: property("length"),
  capacity: property("capacity"),
  copy: (fn, expr) => runtimeCall(isString(expr.type) ? "copyString" : "copyNumberArray")(fn, expr),
  newString: runtimeCall("newStringOfLength"),
  typeName: runtimeCall("typeName"),
  isReadOnly: (fn, expr) => runtimeCall("hasFlag", es.number(READ_ONLY))(fn, expr),
  isFixedLength: (fn, expr) => runtimeCall("hasFlag", es.number(FIXED_LENGTH))(fn, expr),
  isOptions: runtimeCall("isOptions"),
  makeReadOnly: runtimeCall("makeReadOnly"),
  makeFixedLength: runtimeCall("makeFixedLength"),
  enableOptions: runtimeCall("enableOptions"),
  disableOptions: runtimeCall("disableOptions"),
  setLength: emitSetLength,
  setCapacity: (fn, { operands }) => {
    const [sequence, capacity] = emitValues(fn, operands);
    return es.call(fn.member(sequence, "reserve"), [capacity]);
  },
  print: printer("writeStdout", ""),
  printStderr: printer("writeStderr", ""),
  warn: printer("warn", "undef"),
  diag: printer("diag", "undef"),
  caller: runtimeCall("caller"),
  breakPoint: runtimeCall("breakPoint"),
};

export function emitOperation(fn: FunctionScope, expr: Operation): es.Expression {
  return EMITTERS[expr.name](fn, expr);
}
