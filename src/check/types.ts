// Types as the checker sees them.
import { type Category, NUMERIC_NAMES, type NumericName, PRIMITIVE_NAMES } from "#runtime";
import type { ClassDef } from "./model";

export interface Primitive {
  id: number;
  name: string;
  /** "invalid" stands in after an error. It fits everywhere, so that one mistake gives one message. */
  category: Exclude<Category, "class" | "interface" | "mulnum"> | "invalid";
}

export type BasicType = Primitive | ClassDef;

export interface Type {
  basic: BasicType;
  dimension: number;
  ref?: boolean;
  mutable?: boolean;
  /** Written `object...`, so a call spreads it. */
  varargs?: boolean;
  /** What `element` means for this value. */
  of?: Type;
  /** The members of a union, which is otherwise plain `object`. */
  union?: Type[];
  /** The return type `element` or `element[]`, which is otherwise `object` or `object[]`. */
  isElement?: boolean;
}

export const MOST_DIMENSIONS = 255;

export const PRIMITIVES: readonly Primitive[] = PRIMITIVE_NAMES.map((name, index) => ({
  id: index + 1,
  name,
  category: NUMERIC_NAMES.includes(name as NumericName) ? "numeric" : (name as Primitive["category"]),
}));

export function typeOf(basic: BasicType, dimension = 0): Type {
  return { basic, dimension };
}

export const [UNDEF, VOID, BYTE, SHORT, INT, LONG, FLOAT, DOUBLE, STRING, OBJECT] = PRIMITIVES.map((basic) => typeOf(basic));
export const NUMERIC_TYPES: Record<NumericName, Type> = { byte: BYTE, short: SHORT, int: INT, long: LONG, float: FLOAT, double: DOUBLE };
export const INVALID = typeOf({ id: 0, name: "an unknown type", category: "invalid" });
export const MUTABLE_STRING: Type = { ...STRING, mutable: true };
export const BYTE_ARRAY = typeOf(BYTE.basic, 1);
export const OBJECT_ARRAY = typeOf(OBJECT.basic, 1);

function isPlain(type: Type, category: BasicType["category"]): boolean {
  return type.basic.category === category && type.dimension === 0 && !type.ref;
}

export const isInvalid = (type: Type): boolean => type.basic.category === "invalid";
export const isUndef = (type: Type): boolean => type.basic === UNDEF.basic;
export const isVoid = (type: Type): boolean => type.basic === VOID.basic;
export const isNumeric = (type: Type): boolean => isPlain(type, "numeric");
export const isString = (type: Type): boolean => isPlain(type, "string");
export const isAnyObject = (type: Type): boolean => isPlain(type, "object");
export const isClass = (type: Type): boolean => isPlain(type, "class");
export const isInterface = (type: Type): boolean => isPlain(type, "interface");
export const isMulnum = (type: Type): boolean => isPlain(type, "mulnum");
export const isArray = (type: Type): boolean => type.dimension > 0;
export const isLong = (type: Type): boolean => isNumeric(type) && type.basic === LONG.basic;
export const isInteger = (type: Type): boolean => isNumeric(type) && type.basic.id <= LONG.basic.id;
export const isWithinInt = (type: Type): boolean => isNumeric(type) && type.basic.id <= INT.basic.id;
export const hasMethods = (type: Type): boolean => isClass(type) || isInterface(type);
export const isObject = (type: Type): boolean => isArray(type) || isString(type) || isAnyObject(type) || hasMethods(type);
export const isObjectArray = (type: Type): boolean => isArray(type) && isObject(elementType(type));
/** An array of numbers or of multi-numeric values. */
export const isNumberArray = (type: Type): boolean => isArray(type) && !isObjectArray(type);

export function sameType(a: Type, b: Type): boolean {
  return a.basic === b.basic && a.dimension === b.dimension && !a.ref === !b.ref;
}

export function elementType(array: Type): Type {
  return { basic: array.basic, dimension: array.dimension - 1, mutable: array.mutable };
}

export function arrayOf(element: Type): Type {
  return { basic: element.basic, dimension: element.dimension + 1, mutable: element.mutable };
}

/** The class of a class, interface or multi-numeric type. */
export function classOf(type: Type): ClassDef {
  return type.basic as ClassDef;
}

/** The type of a number, or of each field of a multi-numeric value. */
export function numericName(type: Type): NumericName {
  return (type.basic.category === "mulnum" ? type.basic.fields[0].type : type).basic.name as NumericName;
}

/** How many values it takes in an argument list. */
export function widthOf(type: Type): number {
  return isMulnum(type) ? classOf(type).fields.length : 1;
}

/** The name that the runtime knows the type by. */
export function runtimeName(type: Type): string {
  return type.basic.name + "[]".repeat(type.dimension);
}

/** As `compile_type_name` gives it. */
export function typeName(type: Type): string {
  return `${type.mutable ? "mutable " : ""}${runtimeName(type)}${type.ref ? "*" : ""}${type.of ? ` of ${typeName(type.of)}` : ""}`;
}
