// The native API for making and examining strings, arrays and objects. Text from C is byte text, and NULL is null.
import {
  type AnyArray, type BasicType, type Box, boxToText, checkedIndex, concatText, copyNumberArray, copyString, currentRuntime,
  disableOptions, dumpText, enableOptions, fail, FIXED_LENGTH, hasFlag, type Instance, isBox, isOptions, makeFixedLength, makeReadOnly, newArray,
  NumberArray, type Numeric, NUMERIC_NAMES, OBJECT_ARRAY, ObjectArray, PRIMITIVES, READ_ONLY, type SpvmObject, Str, STRING_ARRAY, type Type, typeName,
  unboxDouble, unboxFloat, unboxInt, unboxLong,
} from "#runtime";
import { type Address, type Crossing, newEpoch } from "./bridge";
import { statusOf } from "./failures";
import { expose, type Held, keep, mortal, refresh } from "./handles";
import { findType, given, typeNamed, withDimension } from "./members";

export type Api = Record<string, Crossing>;
type Maybe = Held | null;

export function perNumericType(make: (name: string, kind: number) => Api): Api {
  return Object.assign({}, ...NUMERIC_NAMES.map(make));
}

function wrongType(object: Maybe, wanted: string): never {
  return fail(`expected ${wanted}, but got ${object?.type.name ?? "NULL"}`);
}

export function stringOrNull(object: Maybe): Str | null {
  return object === null || object instanceof Str ? object : wrongType(object, "a string");
}

function objectArray(object: Maybe): ObjectArray {
  return object instanceof ObjectArray ? object : wrongType(object, "an array of objects");
}

function sequenceOrNull(object: Maybe): AnyArray | Str | null {
  return object instanceof Str || object instanceof NumberArray || object instanceof ObjectArray ? object : null;
}

function sequence(object: Maybe): AnyArray | Str {
  return sequenceOrNull(object) ?? wrongType(object, "a string or an array");
}

function box(object: Maybe, className?: string): Box<Numeric> {
  const isRight = className === undefined ? isBox(object) : object?.type.name === className;
  return isRight ? (object as Box<Numeric>) : wrongType(object, className ?? "a numeric object");
}

export function contentsOf(object: Maybe): Address {
  return (object && expose(object)) || wrongType(object, "a string or an array of numbers");
}

/** `object.pointer` is null, a number if that can hold it, or else a bigint. The library keeps other things there. */
function setPointer<T extends Held>(object: T, pointer: bigint): T {
  const address = BigInt.asUintN(64, pointer);
  object.pointer = address === 0n ? null : address <= Number.MAX_SAFE_INTEGER ? Number(address) : address;
  return object;
}

function getPointer(object: Maybe): bigint {
  const { pointer = null, type } = given(object, "the object");
  if (pointer !== null && typeof pointer !== "number" && typeof pointer !== "bigint") {
    fail(`this ${type.name} has no C pointer: its state is kept in JavaScript`);
  }
  refresh(object as Held);
  return BigInt.asIntN(64, BigInt(pointer ?? 0));
}

function newObject(type: BasicType | null): Instance {
  const { category, name, construct } = given(type, "the basic type");
  if (category !== "class") fail(`cannot make an object of ${name}, which is not a class`);
  return construct ? new construct() : fail(`cannot make an object of ${name}: the program was compiled without it, since no C source names it`);
}

function newString(bytes: string | null, length: number): Str | null {
  if (length < 0) return null;
  const string = new Str(bytes ?? "");
  if (bytes === null) string.resize(length);
  return string;
}

function arrayOrNull(type: Type, length: number): AnyArray | null {
  return length < 0 ? null : newArray(type, length);
}

function arrayOf(basic: BasicType | null, dimension: number, length: number, holds: "objects" | "mulnum"): AnyArray | null {
  const type = withDimension(basic, dimension);
  if (holds === "mulnum" ? type.basic.category !== "mulnum" : !type.element?.isObject) {
    fail(`${type.name} is not an array of ${holds === "mulnum" ? "multi-numeric values" : "objects"}`);
  }
  return arrayOrNull(type, length);
}

function compileTypeName(name: string, dimension: number, flag: number): string {
  return `${flag & 2 ? "mutable " : ""}${name}${"[]".repeat(Math.max(dimension, 0))}${flag & 1 ? "*" : ""}`;
}

/** Their results go on the mortal stack. Each also serves its `_no_mortal` twin. */
export const objectMakers: Api = {
  ...perNumericType((name) => {
    const type = withDimension(PRIMITIVES.find((primitive) => primitive.name === name) ?? null, 1);
    return { [`new_${name}_array`]: (length: number) => arrayOrNull(type, length) };
  }),
  new_object: newObject,
  new_object_by_name: (name: string) => newObject(typeNamed(name)),
  new_pointer_object: (type: BasicType, pointer: bigint) => setPointer(newObject(type), pointer),
  new_pointer_object_by_name: (name: string, pointer: bigint) => setPointer(newObject(typeNamed(name)), pointer),
  new_string: newString,
  new_string_nolen: (bytes: string | null) => new Str(bytes ?? ""),
  new_string_array: (length: number) => arrayOrNull(STRING_ARRAY, length),
  new_object_array: (type: BasicType, length: number) => arrayOf(type, 1, length, "objects"),
  new_object_array_by_name: (name: string, length: number) => arrayOf(typeNamed(name), 1, length, "objects"),
  new_muldim_array: (type: BasicType, dimension: number, length: number) => arrayOf(type, dimension, length, "objects"),
  new_muldim_array_by_name: (name: string, dimension: number, length: number) => arrayOf(typeNamed(name), dimension, length, "objects"),
  new_mulnum_array: (type: BasicType, length: number) => arrayOf(type, 1, length, "mulnum"),
  new_mulnum_array_by_name: (name: string, length: number) => arrayOf(typeNamed(name), 1, length, "mulnum"),
  new_array_proto: (array: Maybe, length: number) => (array?.type.element ? arrayOrNull(array.type, length) : null),
  new_array_proto_element: (element: Maybe, length: number) => element && arrayOrNull(element.type.arrayOf(), length),
  concat: (left: Maybe, right: Maybe) => new Str(concatText(stringOrNull(left)) + concatText(stringOrNull(right))),
  copy: (object: Maybe) => (object instanceof NumberArray ? copyNumberArray(object) : copyString(stringOrNull(object))),
  dump: (object: Maybe) => new Str(dumpText(object)),
  get_type_name: typeName,
  get_compile_type_name: (name: string, dimension: number, flag: number) => new Str(compileTypeName(given(name, "the name"), dimension, flag)),
  numeric_object_to_string: (object: Maybe) => object && new Str(boxToText(box(object))),
};

function shorten(string: Maybe, length: number): void {
  if (!(string instanceof Str) || string.flags & (READ_ONLY | FIXED_LENGTH) || length < 0 || length > string.length) return;
  const old = string.length;
  string.resize(length);
  string.room?.fill(0, length, old);
  refresh(string);
}

function resizing(method: "resize" | "reserve"): Crossing {
  return (object: Maybe, size: number) => {
    const status = statusOf(() => sequence(object)[method](size));
    newEpoch();
    return status;
  };
}

function setElement(array: Maybe, index: number, element: Maybe): void {
  objectArray(array).set(index, keep(element, false));
  if ((array as Held).refCount >= 0) newEpoch();
}

function getElement(object: Maybe, index: number): SpvmObject | null {
  const array = objectArray(object);
  return array.data[checkedIndex(array, index)];
}

function elementSize(object: Maybe): number {
  if (object instanceof NumberArray) return object.store.BYTES_PER_ELEMENT * object.type.basic.width;
  return object instanceof Str ? 1 : object instanceof ObjectArray ? 8 : 0;
}

function isUtf8(object: Maybe): boolean {
  return (require("node:buffer") as typeof import("node:buffer")).isUtf8(given(stringOrNull(object), "the string").readBytes() as never);
}

/** Unlike the operator, this asks whether the object can be assigned, which NULL always can. */
function fits(object: Maybe, type: Type): boolean {
  return object === null || type.accepts(object.type);
}

function typeOf(object: Maybe): Type {
  return given(object, "the object").type;
}

function setNoFree(object: Maybe, value: number): void {
  Object.assign(given(object, "the object"), { noFree: value !== 0 });
}

function noFree(object: Maybe): boolean {
  return (given(object, "the object") as { noFree?: boolean }).noFree === true;
}

const UNBOXERS = [unboxInt, unboxInt, unboxInt, unboxLong, unboxFloat, unboxDouble];

export const objectFunctions: Api = {
  ...perNumericType((name, kind) => {
    const className = name[0].toUpperCase() + name.slice(1);
    return {
      [`get_elems_${name}`]: contentsOf,
      [`get_${name}_object_value`]: (object: Maybe) => box(object, className).$value,
      [`set_${name}_object_value`]: (object: Maybe, value: Numeric) => (box(object, className).$value = value),
      [`numeric_object_to_${name}`]: UNBOXERS[kind],
    };
  }),
  length(object: Maybe) {
    refresh(given(object, "the string or array"));
    return object?.length ?? 0;
  },
  get_chars: contentsOf,
  dumpc(object: Maybe) {
    const string = new Str(dumpText(object));
    mortal(string);
    return expose(string);
  },
  get_pointer: getPointer,
  set_pointer: (object: Maybe, pointer: bigint) => refresh(setPointer(given(object, "the object"), pointer)),
  no_free: noFree,
  no_close: noFree,
  set_no_free: setNoFree,
  set_no_close: setNoFree,
  get_elem_object: getElement,
  get_elem_string: getElement,
  set_elem_object: setElement,
  set_elem_string: setElement,
  get_elem_size: elementSize,
  get_bool_object_value: (object: Maybe) => box(object, "Bool").$value,
  shorten,
  set_length: resizing("resize"),
  set_capacity: resizing("reserve"),
  capacity: (object: Maybe) => sequenceOrNull(object)?.capacity ?? 0,
  make_read_only: (object: Maybe) => makeReadOnly(stringOrNull(object)),
  make_fixed_length: (object: Maybe) => makeFixedLength(sequenceOrNull(object)),
  is_read_only: (object: Maybe) => hasFlag(sequenceOrNull(object), READ_ONLY),
  is_fixed_length: (object: Maybe) => hasFlag(sequenceOrNull(object), FIXED_LENGTH),
  enable_options: enableOptions,
  disable_options: disableOptions,
  is_options: isOptions,
  is_utf8: isUtf8,
  is_string: (object: Maybe) => object instanceof Str,
  is_class: (object: Maybe) => object?.type.dimension === 0 && object.type.basic.category === "class",
  is_pointer_class: (object: Maybe) => object?.type.dimension === 0 && object.type.basic.info?.pointer,
  is_array: (object: Maybe) => object !== null && object.type.dimension > 0,
  is_object_array: (object: Maybe) => object instanceof ObjectArray,
  is_any_object_array: (object: Maybe) => object?.type === OBJECT_ARRAY,
  is_numeric_array: (object: Maybe) => object instanceof NumberArray && object.type.basic.category === "numeric",
  is_mulnum_array: (object: Maybe) => object instanceof NumberArray && object.type.basic.category === "mulnum",
  is_numeric_object: isBox,
  is_binary_compatible_object: (object: Maybe) => currentRuntime().basicTypes[typeOf(object).basic.id] === typeOf(object).basic,
  isa: (object: Maybe, type: BasicType, dimension: number) => fits(object, withDimension(type, dimension)),
  isa_by_name: (object: Maybe, name: string, dimension: number) => findType(name) && fits(object, withDimension(typeNamed(name), dimension)),
  is_type: (object: Maybe, type: BasicType, dimension: number) => object?.type === withDimension(type, dimension),
  is_type_by_name: (object: Maybe, name: string, dimension: number) => object?.type.basic.name === name && object.type.dimension === dimension,
  elem_isa: (array: Maybe, element: Maybe) => fits(element, objectArray(array).type.element as Type),
  get_object_basic_type: (object: Maybe) => typeOf(object).basic,
  get_object_basic_type_id: (object: Maybe) => typeOf(object).basic.id,
  get_object_basic_type_name: (object: Maybe) => typeOf(object).basic.name,
  get_object_type_dimension: (object: Maybe) => typeOf(object).dimension,
};
