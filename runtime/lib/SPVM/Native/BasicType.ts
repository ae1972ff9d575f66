import { type BasicType, type Category, type ClassVarInfo, fail, type Ref, Str } from "#runtime";
import {
  defined, type Handle, handleOf, type Member, type MethodHandle, methodsOf, type ReflectedType, relativeFile, searchDirectoryOf,
  stringOrUndef, typeFlag, typeHandle, type TypeHandle, UNKNOWN, type VariableHandle,
} from "../../support/reflection";

/** Each one's ID is its position plus one. */
const CATEGORIES: Category[] = ["undef", "void", "numeric", "mulnum", "string", "class", "interface", "object"];

export function get_id({ pointer: { type } }: TypeHandle): number {
  return type.id;
}

export function get_name({ pointer: { type } }: TypeHandle): Str {
  return new Str(type.name);
}

export function get_class_dir({ pointer: { type } }: TypeHandle): Str | null {
  return stringOrUndef(searchDirectoryOf(type));
}

export function get_class_rel_file({ pointer: { type } }: TypeHandle): Str | null {
  return stringOrUndef(relativeFile(type));
}

function relatedType({ runtime }: ReflectedType, name: string | undefined): TypeHandle | null {
  return name === undefined ? null : typeHandle(runtime, runtime.basicType(name));
}

export function get_parent({ pointer }: TypeHandle): TypeHandle | null {
  return relatedType(pointer, pointer.type.info?.parent);
}

export function get_basic_type_in_version_from({ pointer }: TypeHandle): TypeHandle | null {
  return relatedType(pointer, pointer.type.info?.versionFrom);
}

export function get_category({ pointer: { type } }: TypeHandle): number {
  return type === UNKNOWN ? 0 : CATEGORIES.indexOf(type.category) + 1;
}

export function get_version_string({ pointer: { type } }: TypeHandle): Str | null {
  return stringOrUndef(type.info?.version);
}

export function is_pointer({ pointer: { type } }: TypeHandle): number {
  return type.info?.pointer ? 1 : 0;
}

export function is_anon({ pointer: { type } }: TypeHandle): number {
  return type.info?.anon && type.info.outmost === undefined ? 1 : 0;
}

interface MemberKind<Info> {
  noun: string;
  className: string;
  of(type: BasicType): readonly Info[];
}

const CLASS_VARS = { noun: "class variable", className: "Native::ClassVar", of: (type: BasicType): ClassVarInfo[] => type.info?.classVars ?? [] };
const FIELDS = { noun: "field", className: "Native::Field", of: (type: BasicType) => type.fields };
const METHODS = { noun: "method", className: "Native::Method", of: methodsOf };

function memberAt<Info>(kind: MemberKind<Info>, { runtime, type }: ReflectedType, index: number): Handle<Member<Info>> {
  const members = kind.of(type);
  const info = members[index] ?? fail(`${type.name} has no ${kind.noun} at index ${index}: it has ${members.length}`);
  return handleOf(kind.className, { runtime, type, index, info });
}

function memberNamed<Info extends { name: string }>(kind: MemberKind<Info>, owner: ReflectedType, name: Str | null): Handle<Member<Info>> {
  const wanted = defined(name, `the name of a ${kind.noun}`).toText();
  const index = kind.of(owner.type).findIndex((member) => member.name === wanted);
  return index < 0 ? fail(`${owner.type.name} has no ${kind.noun} "${wanted}"`) : memberAt(kind, owner, index);
}

export function get_class_vars_length({ pointer }: TypeHandle): number {
  return CLASS_VARS.of(pointer.type).length;
}

export function get_class_var_by_index({ pointer }: TypeHandle, index: number): VariableHandle {
  return memberAt(CLASS_VARS, pointer, index);
}

export function get_class_var_by_name({ pointer }: TypeHandle, name: Str | null): VariableHandle {
  return memberNamed(CLASS_VARS, pointer, name);
}

export function get_fields_length({ pointer }: TypeHandle): number {
  return FIELDS.of(pointer.type).length;
}

export function get_field_by_index({ pointer }: TypeHandle, index: number): VariableHandle {
  return memberAt(FIELDS, pointer, index);
}

export function get_field_by_name({ pointer }: TypeHandle, name: Str | null): VariableHandle {
  return memberNamed(FIELDS, pointer, name);
}

export function get_methods_length({ pointer }: TypeHandle): number {
  return METHODS.of(pointer.type).length;
}

export function get_method_by_index({ pointer }: TypeHandle, index: number): MethodHandle {
  return memberAt(METHODS, pointer, index);
}

export function get_method_by_name({ pointer }: TypeHandle, name: Str | null): MethodHandle {
  return memberNamed(METHODS, pointer, name);
}

function anonTypesIn({ runtime, type }: ReflectedType): BasicType[] {
  return runtime.basicTypes.filter(({ info }) => info?.outmost === type.name);
}

export function get_anon_basic_types_length({ pointer }: TypeHandle): number {
  return anonTypesIn(pointer).length;
}

export function get_anon_basic_type_by_index({ pointer }: TypeHandle, index: number): TypeHandle {
  const types = anonTypesIn(pointer);
  return typeHandle(pointer.runtime, types[index] ?? fail(`${pointer.type.name} has no anon method at index ${index}: it has ${types.length}`));
}

export function has_monitor_var({ pointer: { type } }: TypeHandle): number {
  return type.info?.monitorType === undefined ? 0 : 1;
}

export function get_monitor_var_type({ pointer: { runtime, type } }: TypeHandle, id: Ref | null, dimension: Ref | null, flag: Ref | null): void {
  const name = type.info?.monitorType ?? fail(`${type.name} does not use $^MONITOR`);
  if (id === null || dimension === null || flag === null) fail("get_monitor_var_type needs three references, but got undef");
  id[0] = runtime.type(name).basic.id;
  dimension[0] = runtime.type(name).dimension;
  flag[0] = typeFlag(name);
}
