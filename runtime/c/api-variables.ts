// The native API for fields and class variables, and for the references to them that `weaken` takes.
import {
  doubleToInt, doubleToLong, fail, getClassVar, type Instance, LONG as LONG_TYPE, longToFloat, type Numeric, NUMERIC_NAMES, setClassVar, setField,
  type SpvmObject, unweaken, type Value, weaken,
} from "#runtime";
import { type Api, contentsOf, perNumericType } from "./api-objects";
import { addon, type Address, newEpoch } from "./bridge";
import { DOUBLE, FLOAT, LONG, OBJECT, readMemory, writeMemory } from "./frames";
import { borrow, type Held, hold, keep, letGo, objectAt } from "./handles";
import { classVarTable, type ClassVar, type Field, fieldTable, findType, given, typeNamed, type Variable } from "./members";

type Maybe = Held | null;

/** As a cast in C does. */
function convert(value: Numeric, from: number, to: number): Numeric {
  if (from === to) return value;
  if (to === DOUBLE) return Number(value);
  if (to === FLOAT) return typeof value === "bigint" ? longToFloat(value) : Math.fround(value);
  if (to === LONG) return doubleToLong(value as number);
  const unusedBits = 32 - (8 << to);
  return ((typeof value === "bigint" ? Number(BigInt.asIntN(32, value)) : doubleToInt(value)) << unusedBits) >> unusedBits;
}

function labelOf({ owner, info }: Variable): string {
  return `the ${info.name.startsWith("$") ? "class variable" : "field"} ${info.name} of ${owner.name}`;
}

/** Checks that a variable has one of the kinds from `least` to `most`. */
function within<T extends Variable>(variable: T, least: number, most: number): T {
  const { kind } = variable.shape;
  if (kind >= least && kind <= most) return variable;
  const wanted = least === OBJECT ? "an object" : NUMERIC_NAMES.slice(least, most + 1).join(" or ");
  return fail(`${labelOf(variable)} must be ${wanted} for this function, but it is ${variable.info.type}`);
}

function toStore(variable: Variable, value: Value, kind: number): Value {
  if (kind !== OBJECT) return convert(value as Numeric, kind, within(variable, 0, DOUBLE).shape.kind);
  const object = value as Maybe;
  const { type } = within(variable, OBJECT, OBJECT).shape;
  if (object !== null && !type.accepts(object.type)) fail(`cannot store ${object.type.name} in ${labelOf(variable)}, which is ${type.name}`);
  return keep(object, true);
}

function fromStore(variable: Variable, value: unknown, kind: number): Value {
  if (kind !== OBJECT) return convert(value as Numeric, within(variable, 0, DOUBLE).shape.kind, kind);
  within(variable, OBJECT, OBJECT);
  return keep(value as Maybe, true);
}

function findField(object: Maybe, name: string): Field | undefined {
  const { type } = given(object, `the object of the field "${name}"`);
  return type.dimension === 0 ? fieldTable(type.basic).get(name) : undefined;
}

function fieldNamed(object: Maybe, name: string): Field {
  return findField(object, name) ?? fail(`${object?.type.name} has no field "${name}"`);
}

function holderOf(object: Maybe, field: Field): Instance {
  const { owner, info } = given(field, "the field");
  return object !== null && owner.accepts(object.type) ? (object as Instance) : fail(`${object?.type.name ?? "NULL"} has no field "${info.name}"`);
}

function classVarNamed(className: string, name: string): ClassVar {
  return classVarTable(typeNamed(className)).get(name) ?? fail(`${className} has no class variable "${name}"`);
}

function readField(object: Maybe, field: Field, kind: number): Value {
  return fromStore(field, holderOf(object, field)[field.property], kind);
}

function writeField(object: Maybe, field: Field, value: Value, kind: number): void {
  setField(holderOf(object, field), field.info.name, toStore(field, value, kind));
  if (field.shape.type.holdsCounted) newEpoch();
}

function readClassVar(variable: ClassVar, kind: number): Value {
  return fromStore(variable, getClassVar(given(variable, "the class variable").owner, variable.info.name), kind);
}

function writeClassVar(variable: ClassVar, value: Value, kind: number): void {
  setClassVar(given(variable, "the class variable").owner, variable.info.name, toStore(variable, value, kind));
  if (variable.shape.type.holdsCounted) newEpoch();
}

/** Numbers are converted. By name, those of a class variable may only be widened. */
function accessors(name: string, kind: number): Api {
  const [narrowest, widest] = kind === OBJECT ? [OBJECT, OBJECT] : [0, DOUBLE];
  return {
    [`get_field_${name}`]: (object: Maybe, field: Field) => readField(object, field, kind),
    [`set_field_${name}`]: (object: Maybe, field: Field, value: Value) => writeField(object, field, value, kind),
    [`get_field_${name}_by_name`]: (object: Maybe, field: string) => readField(object, fieldNamed(object, field), kind),
    [`set_field_${name}_by_name`]: (object: Maybe, field: string, value: Value) => writeField(object, fieldNamed(object, field), value, kind),
    [`get_class_var_${name}`]: (variable: ClassVar) => readClassVar(variable, kind),
    [`set_class_var_${name}`]: (variable: ClassVar, value: Value) => writeClassVar(variable, value, kind),
    [`get_class_var_${name}_by_name`]: (className: string, variable: string) =>
      readClassVar(within(classVarNamed(className, variable), narrowest, kind), kind),
    [`set_class_var_${name}_by_name`]: (className: string, variable: string, value: Value) =>
      writeClassVar(within(classVarNamed(className, variable), kind, widest), value, kind),
  };
}

function notKept(field: Field, fact: string): never {
  return fail(`the program does not keep track of whether ${labelOf(field)} ${fact}, since no C source names that field in a string`);
}

function existsField(object: Maybe, field: Field): unknown {
  return holderOf(object, field)[`${field.property}$exists`] ?? notKept(field, "exists");
}

function deleteField(object: Maybe, field: Field): void {
  const holder = holderOf(object, field);
  const { kind } = field.shape;
  writeField(holder, field, kind === OBJECT ? null : kind === LONG ? 0n : 0, kind);
  if (holder[`${field.property}$exists`] === 1) holder[`${field.property}$exists`] = 0;
}

/** What an `SPVM_OBJ**` of a field or a class variable points to: a copy of the handle, which these functions keep up to date. */
interface Cell {
  address: Address;
  holder: Instance | null;
  variable: Variable;
}

/** They are used again in turn, since C never says that it is done with one. */
const cellMemory = new BigInt64Array(1024);
const cells: Cell[] = [];
let cellCount = 0;

function valueIn({ holder, variable }: Cell): Maybe {
  return (holder ? readField(holder, variable as Field, OBJECT) : readClassVar(variable, OBJECT)) as Maybe;
}

function writeHandle(address: Address, handle: Address): void {
  writeMemory(address, BigInt64Array.of(BigInt(handle)));
}

function newCell(holder: Instance | null, variable: Variable): Address {
  const index = cellCount++ % cellMemory.length;
  const cell = (cells[index] = { address: addon.addressOf(cellMemory) + index * 8, holder, variable });
  writeHandle(cell.address, borrow(valueIn(cell)));
  return cell.address;
}

function cellAt(address: Address): Cell | undefined {
  return cells[(given(address || null, "the reference") - addon.addressOf(cellMemory)) / 8];
}

function assignObject(address: Address, object: Maybe): void {
  const cell = cellAt(address);
  const old = cell ? null : objectAt(Number(readMemory(address, LONG_TYPE)[0]));
  if (cell?.holder) writeField(cell.holder, cell.variable as Field, object, OBJECT);
  else if (cell) writeClassVar(cell.variable, object, OBJECT);
  writeHandle(address, cell ? borrow(object) : hold(object));
  letGo(old);
}

function onWeakField(action: (holder: Instance, property: `$${string}`, field: Field) => unknown): (address: Address) => unknown {
  return (address) => {
    const cell = cellAt(address);
    if (!cell?.holder) return fail("only a reference to a field can be weak; get one from get_field_object_ref");
    const result = action(cell.holder, (cell.variable as Field).property, cell.variable as Field);
    newEpoch();
    writeHandle(address, borrow(valueIn(cell)));
    return result;
  };
}

function objectInField(object: Maybe, name: string): Maybe {
  return readField(object, fieldNamed(object, name), OBJECT) as Maybe;
}

export const variableFunctions: Api = {
  ...perNumericType(accessors),
  ...accessors("object", OBJECT),
  ...accessors("string", OBJECT),
  get_field: findField,
  get_field_static: (className: string, name: string) => findType(className) && fieldTable(typeNamed(className)).get(name),
  get_class_var: (className: string, name: string) => findType(className) && classVarTable(typeNamed(className)).get(name),
  get_field_string_chars_by_name(object: Maybe, name: string) {
    const string = objectInField(object, name);
    return string && contentsOf(string);
  },
  get_field_object_defined_and_has_pointer_by_name(object: Maybe, name: string): SpvmObject {
    const value = objectInField(object, name) ?? fail(`${labelOf(fieldNamed(object, name))} is undef`);
    return value.pointer ? value : fail(`the object in ${labelOf(fieldNamed(object, name))} has no pointer`);
  },
  exists_field: existsField,
  exists_field_by_name: (object: Maybe, name: string) => existsField(object, fieldNamed(object, name)),
  delete_field: deleteField,
  delete_field_by_name: (object: Maybe, name: string) => deleteField(object, fieldNamed(object, name)),
  get_field_object_ref: (object: Maybe, field: Field) => newCell(holderOf(object, field), field),
  get_field_object_ref_by_name: (object: Maybe, name: string) => newCell(object as Instance, fieldNamed(object, name)),
  get_class_var_object_ref: (variable: ClassVar) => newCell(null, variable),
  assign_object: assignObject,
  weaken: onWeakField((holder, property, field) =>
    (field.info.weakenable || holder[property] === null ? weaken(holder, property) : notKept(field, "is weak"))),
  unweaken: onWeakField(unweaken),
  isweak: onWeakField((holder, property) => Boolean(holder[`${property}$weak`])),
};
