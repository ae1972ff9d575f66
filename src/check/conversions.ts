// The assignment rules and the cast rules. Each returns the converted expression, or undefined when the rule forbids it.
import { BOX_NAMES, doubleToInt, doubleToLong, longToFloat, NUMERIC_NAMES, type NumericName } from "#runtime";
import { faultOfConformance, isSubtype } from "./conformance";
import { constant, operation } from "./nodes";
import type { Program } from "./program";
import type { Expr } from "./typed";
import {
  BYTE_ARRAY, DOUBLE, FLOAT, INT, isAnyObject, isArray, isClass, isInteger, isInterface, isInvalid, isMulnum, isNumeric, isObject, isObjectArray,
  isString, isUndef, OBJECT_ARRAY, sameType, type Type, typeName, typeOf,
} from "./types";

export function convertConstant(value: number | bigint, from: Type, to: Type): number | bigint {
  const name = to.basic.name as NumericName;
  if (name === "double") return Number(value);
  if (name === "float") return typeof value === "bigint" ? longToFloat(value) : Math.fround(value);
  if (name === "long") return isInteger(from) ? BigInt(value) : doubleToLong(value as number);
  const whole = isInteger(from) ? value : doubleToInt(value as number);
  return Number(BigInt.asIntN({ byte: 8, short: 16, int: 32 }[name], BigInt(whole)));
}

/** A literal may be assigned to a smaller type: an integer if it fits, and any double to float. */
export function narrowsImplicitly(value: number | bigint, from: Type, to: Type): boolean {
  if (isInteger(from)) return BigInt(convertConstant(value, from, to)) === BigInt(value);
  return sameType(from, DOUBLE) && sameType(to, FLOAT);
}

export function convertNumber(value: Expr, to: Type): Expr {
  if (sameType(value.type, to) || isInvalid(value.type)) return value;
  if (value.kind === "constant") return constant(to, convertConstant(value.value, value.type, to), value.at);
  return { kind: "convert", type: to, operand: value, at: value.at };
}

/** Widens byte and short to int. */
export function promote(value: Expr): Expr {
  return value.type.basic.id < INT.basic.id ? convertNumber(value, INT) : value;
}

/** The same value, but of another declared type, and read where it stands even if it is a bare local. */
export function retype(value: Expr, type: Type): Expr {
  return { kind: "convert", type, operand: value, at: value.at };
}

function boxTypeOf(program: Program, numeric: Type): Type {
  return typeOf(program.defaultClass(BOX_NAMES[NUMERIC_NAMES.indexOf(numeric.basic.name as NumericName)]));
}

function isBoxType(type: Type): boolean {
  return isClass(type) && BOX_NAMES.includes(type.basic.name);
}

export function convertForAssignment(program: Program, value: Expr, to: Type): Expr | undefined {
  const from = value.type;
  const { at } = value;
  if (isInvalid(from) || isInvalid(to)) return value;
  if (isUndef(from)) return isObject(to) || isMulnum(to) || to.ref ? { kind: "zero", type: to, at } : undefined;
  if (isNumeric(to)) {
    if (!isNumeric(from)) return isAnyObject(from) || sameType(from, boxTypeOf(program, to)) ? operation("unbox", to, [value], at) : undefined;
    const fits = from.basic.id <= to.basic.id || (value.kind === "constant" && narrowsImplicitly(value.value, from, to));
    return fits ? convertNumber(value, to) : undefined;
  }
  if (isNumeric(from)) {
    if (isString(to)) return operation("numberToString", to, [value], at);
    const box = boxTypeOf(program, from);
    return isAnyObject(to) || sameType(to, box) ? operation("box", box, [value], at) : undefined;
  }
  return isSubtype(from, to) && (from.mutable || !to.mutable || isArray(to)) ? value : undefined;
}

/** Whether some objects of type `from` may turn out to be of type `to`, as far as the language allows asking. */
function mayNarrow(from: Type, to: Type): boolean {
  if (!isObject(from) || !isObject(to)) return false;
  if (isAnyObject(from) || (sameType(from, OBJECT_ARRAY) && isObjectArray(to))) return true;
  if (from.dimension !== to.dimension) return false;
  if (from.basic.category === "interface") {
    return to.basic.category === "class" || to.basic.category === "interface" ? isSubtype(to, from) || isInterface(from) && isInterface(to) : false;
  }
  return from.basic.category === "class" && isSubtype(to, from);
}

function castToString(value: Expr, to: Type): Expr | undefined {
  const from = value.type;
  if (sameType(from, BYTE_ARRAY)) return operation("bytesToString", to, [value], value.at);
  const string = isAnyObject(from) || isBoxType(from) ? operation("objectToString", to, [value], value.at) : isString(from) ? value : undefined;
  return string && (to.mutable ? operation("toMutable", to, [string], value.at) : string);
}

export function convertForCast(program: Program, value: Expr, to: Type): Expr | undefined {
  const from = value.type;
  const { at } = value;
  if (isNumeric(to) && isNumeric(from)) return convertNumber(value, to);
  const assigned = convertForAssignment(program, value, to);
  if (assigned) return retype(assigned, to);
  if (isNumeric(to)) {
    if (isString(from)) return operation("stringToNumber", to, [value], at);
    return isBoxType(from) ? operation("unbox", to, [value], at) : undefined;
  }
  if (isString(to)) return castToString(value, to);
  if (isString(from) && sameType(to, BYTE_ARRAY)) return operation("stringToBytes", to, [value], at);
  return mayNarrow(from, to) ? { kind: "typeTest", test: "cast", type: to, operand: value, against: to, at } : undefined;
}

/** Notes that say why a value does not fit a type, or how to make it. */
export function explainMismatch(program: Program, value: Expr, to: Type): string[] {
  const from = value.type;
  if (to.basic.category === "interface" && from.dimension === to.dimension && isObject(from) && !isAnyObject(from)) {
    return [`note: ${faultOfConformance(from.basic, to.basic)}`];
  }
  if (value.kind === "constant" && isInteger(from) && isInteger(to)) return [`note: ${value.value} is out of the range of ${typeName(to)}`];
  if (value.kind === "string" && to.mutable) return ["help: a literal is read-only; write (mutable string)copy before it"];
  return convertForCast(program, value, to) ? [`help: convert it with a cast: (${typeName(to)})`] : [];
}
