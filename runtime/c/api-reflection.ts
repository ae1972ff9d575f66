// The groups under `env->api` that describe types and their members.
import { type BasicType, type Category, currentRuntime, encodeUtf8, OBJECT, type Type, type TypeName, UNDEF } from "#runtime";
import { relativeFile, searchDirectoryOf, typeFlag } from "../lib/support/reflection";
import type { Api } from "./api-objects";
import type { Address } from "./bridge";
import { DOUBLE, FLOAT, LONG, writeMemory } from "./frames";
import {
  type Argument, type ClassVar, classVarTable, type Field, fieldTable, findType, given, type Method, methodTable, type Variable, withDimension,
} from "./members";

const CATEGORIES: Category[] = ["undef", "void", "numeric", "mulnum", "string", "class", "interface", "object"];
const REFERENCE_FLAG = 1;

function group<T>(name: string, functions: Record<string, (member: T, ...rest: never[]) => unknown>): Api {
  return Object.fromEntries(Object.entries(functions).map(([key, implementation]) => [
    `api->${name}->${key}`,
    (member: T | null, ...rest: never[]) => implementation(given(member, `the ${name}`), ...rest),
  ]));
}

function bytesOf(unicode: string | undefined): string | undefined {
  return unicode && encodeUtf8(unicode);
}

function listing<T>(singular: string, list: (type: BasicType) => Map<string, T>): Record<string, (type: BasicType, key: never) => unknown> {
  return {
    [`get_${singular}_by_index`]: (type, index: number) => [...list(type).values()][index],
    [`get_${singular}_by_name`]: (type, name: string) => list(type).get(name),
    [`get_${singular}s_length`]: (type) => list(type).size,
  };
}

function anonTypesOf({ name }: BasicType): Map<string, BasicType> {
  return new Map(currentRuntime().basicTypes.filter(({ info }) => info?.outmost === name).map((type) => [type.name, type]));
}

function writeType(name: TypeName, addresses: Address[]): void {
  const { basic, dimension } = currentRuntime().type(name);
  for (const [index, value] of [basic.id, dimension, typeFlag(name)].entries()) {
    if (addresses[index]) writeMemory(addresses[index], Int32Array.of(value));
  }
}

/** The bits of an SPVM_VALUE. */
function defaultValueOf({ info: { defaultValue }, shape: { kind } }: Argument): bigint {
  if (!defaultValue) return 0n;
  if (kind <= LONG) return BigInt(defaultValue);
  const numbers = kind === FLOAT ? Float32Array.of(Number(defaultValue), 0) : Float64Array.of(kind === DOUBLE ? Number(defaultValue) : 0);
  return new BigInt64Array(numbers.buffer)[0];
}

function typeTest(test: (type: Type) => unknown): (basic: BasicType, dimension: number, flag: number) => unknown {
  return (basic, dimension, flag) => !(flag & REFERENCE_FLAG) && test(withDimension(basic, dimension));
}

function canAssign(to: BasicType, toDimension: number, toFlag: number, from: BasicType, fromDimension: number, fromFlag: number): boolean {
  const [target, source] = [withDimension(to, toDimension), withDimension(from, fromDimension)];
  if ((toFlag | fromFlag) & REFERENCE_FLAG) return target === source && !((toFlag ^ fromFlag) & REFERENCE_FLAG);
  return target.isObject && (source.isObject || source === UNDEF) ? source === UNDEF || target.accepts(source) : target === source;
}

const variableFacts = {
  get_name: ({ info }: Variable) => info.name,
  get_index: ({ index }: Variable) => index,
  get_basic_type: ({ shape }: Variable) => shape.type.basic,
  get_type_dimension: ({ shape }: Variable) => shape.type.dimension,
  get_type_flag: ({ info }: Variable) => typeFlag(info.type),
  get_current_basic_type: ({ owner }: Variable) => owner,
};

export const reflectionFunctions: Api = {
  "api->runtime->get_basic_type_by_id": (id: number) => currentRuntime().basicTypes[id],
  "api->runtime->get_basic_type_by_name": findType,
  "api->runtime->get_basic_types_length": () => currentRuntime().basicTypes.length,
  ...group<BasicType>("basic_type", {
    ...listing("class_var", classVarTable),
    ...listing("field", fieldTable),
    ...listing("method", methodTable),
    ...listing("anon_basic_type", anonTypesOf),
    get_name: ({ name }) => name,
    get_id: ({ id }) => id,
    get_category: ({ category }) => CATEGORIES.indexOf(category) + 1,
    get_parent: ({ parent }) => parent,
    get_version_string: ({ info }) => info?.version,
    get_file: ({ info }) => bytesOf(info?.file),
    get_class_dir: (type) => bytesOf(searchDirectoryOf(type)),
    get_class_rel_file: (type) => bytesOf(relativeFile(type)),
    is_pointer: ({ info }) => info?.pointer,
    is_anon: ({ info }) => info?.anon,
    is_generated_from_anon_method: ({ info }) => info?.outmost !== undefined,
    has_interface: ({ interfaces }, wanted: BasicType) => interfaces.has(given(wanted, "the interface").id),
    is_super_class: (type, child: BasicType) => type !== child && type.category === "class" && type.accepts(given(child, "the class")),
    get_basic_type_in_version_from: ({ info }) => info?.versionFrom && findType(info.versionFrom),
    has_monitor_var: ({ info }) => info?.monitorType !== undefined,
    get_monitor_var_type: ({ info }, ...addresses: Address[]) => (info?.monitorType ? writeType(info.monitorType, addresses) : 1),
  }),
  ...group<ClassVar>("class_var", { ...variableFacts, is_cache: ({ info }) => info.cache }),
  ...group<Field>("field", variableFacts),
  ...group<Argument>("arg", {
    ...variableFacts,
    get_stack_index: ({ offset }) => offset,
    get_current_method: ({ method }) => method,
    is_optional: ({ offset, method }) => offset >= method.requiredWidth,
    get_default_value: defaultValueOf,
  }),
  ...group<Method>("method", {
    get_name: ({ info }) => info.name,
    get_abs_name: ({ label }) => label,
    get_index: ({ index }) => index,
    get_current_basic_type: ({ owner }) => owner,
    get_return_basic_type: ({ result }) => result.type.basic,
    get_return_type_dimension: ({ result }) => result.type.dimension,
    get_return_type_flag: ({ info }) => typeFlag(info.returnType),
    get_arg_by_index: ({ args }, index: number) => args[index],
    get_args_length: ({ args }) => args.length,
    get_required_args_length: ({ args, requiredWidth }) => args.filter(({ offset }) => offset < requiredWidth).length,
    is_class_method: ({ info }) => info.static,
    is_anon: ({ info }) => info.name === "",
    is_native: ({ info }) => info.native,
    is_precompile: ({ info }) => info.precompile,
    is_enum: ({ info }) => info.enum,
  }),
  ...group<BasicType>("type", {
    can_assign: canAssign,
    get_type_width: (basic, dimension: number, flag: number) => (dimension > 0 || flag & REFERENCE_FLAG ? 1 : basic.width),
    is_object_type: typeTest(({ isObject }) => isObject),
    is_any_object_type: typeTest((type) => type === OBJECT),
    is_object_array_type: typeTest(({ element }) => element?.isObject),
    is_any_object_array_type: typeTest(({ element }) => element === OBJECT),
    is_numeric_type: typeTest(({ basic, dimension }) => dimension === 0 && basic.category === "numeric"),
    is_class_type: typeTest(({ basic, dimension }) => dimension === 0 && basic.category === "class"),
  }),
};
