// Fn's methods that look at objects, classes and the running program.
import {
  addressOf, addressText, type BasicType, currentRuntime, fail, FIXED_LENGTH, type Instance, OPTIONS, READ_ONLY, type SpvmObject, Str, writeStderr,
} from "#runtime";
import { defined, quoted, textOf } from "./checks";

/** What native code may note on any object. */
interface Annotated extends SpvmObject {
  pointer?: unknown;
  /** The object does not own what `pointer` refers to, so its destructor must not free or close that. */
  noFree?: boolean;
  flags?: number;
  length?: number;
  weakLinks?: Set<unknown> | null;
}

export function is_class(object: SpvmObject | null): number {
  return object !== null && object.type.dimension === 0 && object.type.basic.category === "class" ? 1 : 0;
}

export function is_pointer_class(object: SpvmObject | null): number {
  return object !== null && object.type.dimension === 0 && object.type.basic.info?.pointer ? 1 : 0;
}

export function object_to_int(object: SpvmObject | null): number {
  return addressOf(object) | 0;
}

export function object_to_long(object: SpvmObject | null): bigint {
  return BigInt(addressOf(object));
}

export function to_address(object: SpvmObject | null): Str {
  return new Str(addressText(object));
}

export function no_free(object: Annotated | null): number {
  return defined(object, "$object").noFree ? 1 : 0;
}

export function set_no_free(object: Annotated | null, value: number): void {
  defined(object, "$object").noFree = value !== 0;
}

export { no_free as no_close, set_no_free as set_no_close };

function pointerOf(object: Annotated | null, name: string): unknown {
  return defined(object, name).pointer || null;
}

export function get_pointer(object: Annotated | null): Instance {
  const pointer = pointerOf(object, "$object");
  const address = currentRuntime().instantiate("Address");
  address.pointer = pointer;
  return address;
}

export function set_pointer(object: Annotated | null, address: Annotated | null): void {
  defined(object, "$object").pointer = pointerOf(address, "$address");
}

export function has_null_pointer(object: Annotated | null): number {
  return pointerOf(object, "$object") === null ? 1 : 0;
}

export function eq_pointer(object1: Annotated | null, object2: Annotated | null): number {
  return pointerOf(object1, "$object1") === pointerOf(object2, "$object2") ? 1 : 0;
}

export function pointer_to_string(object: Annotated | null): Str {
  const pointer = pointerOf(object, "$object");
  if (pointer === null) return new Str("(nil)");
  if (typeof pointer === "number" || typeof pointer === "bigint") return new Str(`0x${pointer.toString(16)}`);
  return new Str(addressText(Object(pointer)));
}

export function dump_object_internal(object: Annotated | null): Str {
  if (object === null) return new Str("undef");
  const bits = object.flags ?? 0;
  const flags = {
    is_read_only: bits & READ_ONLY, is_fixed_length: bits & FIXED_LENGTH, is_options: bits & OPTIONS, no_free: object.noFree,
  };
  const facts = {
    address: addressText(object),
    pointer: pointer_to_string(object).toText(),
    weaken_backrefs_length: object.weakLinks?.size ?? 0,
    ref_count: object.refCount < 0 ? "uncounted" : object.refCount,
    basic_type_name: object.type.basic.name,
    type_dimension: object.type.dimension,
    flag: Object.entries(flags).flatMap(([name, isSet]) => (isSet ? [name] : [])).join(" "),
    length: object.length ?? 0,
  };
  return new Str(Object.entries(facts).map(([name, value]) => `${name}:${value}`).join("\n"));
}

function typeNamed(name: Str | null): BasicType {
  const text = textOf(name, "$basic_type_name");
  return currentRuntime().findBasicType(text) ?? fail(`no type named ${quoted(text)} is loaded`);
}

function stringOrUndef(unicode: unknown): Str | null {
  return typeof unicode === "string" ? Str.fromUnicode(unicode) : null;
}

export function get_basic_type_id(name: Str | null): number {
  return typeNamed(name).id;
}

export function get_basic_type_name_by_id(id: number): Str {
  return new Str((currentRuntime().basicTypes[id] ?? fail(`no type has the ID ${id}`)).name);
}

export function get_version_string(name: Str | null): Str | null {
  return stringOrUndef(typeNamed(name).info?.version);
}

export function get_version_number(name: Str | null): number {
  return Number(typeNamed(name).info?.version ?? -1);
}

export function get_basic_type_name_in_version_from(name: Str | null): Str | null {
  return stringOrUndef(typeNamed(name).info?.versionFrom);
}

export function get_compile_type_name(name: Str | null, dimension: number, flag: number): Str {
  const basicName = textOf(name, "$basic_type_name");
  if (dimension < 0 || dimension > 255) fail(`$type_dimension must be from 0 to 255, but it is ${dimension}`);
  return new Str(`${flag & 2 ? "mutable " : ""}${basicName}${"[]".repeat(dimension)}${flag & 1 ? "*" : ""}`);
}

export function destroy_cache_class_vars(): void {
  currentRuntime().releaseClassVars(true);
}

export function env(name: Str | null): Str | null {
  const variable = defined(name, "$name").toUnicode();
  return stringOrUndef(globalThis.process?.env[variable]);
}

export function print_stderr(string: Str | null): void {
  if (string !== null) writeStderr(string.toText());
}

export function say_stderr(string: Str | null): void {
  writeStderr(`${string?.toText() ?? ""}\n`);
}
