// What the compiler hands to the runtime. Everything here is plain JSON, so a unit can be cached.

export type NumericName = "byte" | "short" | "int" | "long" | "float" | "double";
export type Category = "undef" | "void" | "numeric" | "string" | "object" | "class" | "interface" | "mulnum";
export type Access = "public" | "protected" | "private";

export const NUMERIC_NAMES: readonly NumericName[] = ["byte", "short", "int", "long", "float", "double"];
export const BOX_NAMES: readonly string[] = ["Byte", "Short", "Int", "Long", "Float", "Double"];

/** The basic types that need no class. Each one's ID is its position plus one. */
export const PRIMITIVE_NAMES = ["undef", "void", ...NUMERIC_NAMES, "string", "object"] as const;

/** The classes that every program has. Their IDs follow those of the primitives, as in the reference. */
export const DEFAULT_CLASS_NAMES: readonly string[] = [
  ...BOX_NAMES, "Bool", "Error", "Error::System", "Error::NotSupported", "CommandInfo", "Address", "Error::Compile", "SPVM",
  "Error::MethodCallNotPermitted", "Stringable", "Countable", "CallerInfo", "Cloneable", "Error::FieldNotSpecified",
];

export function defaultClassId(name: string): number {
  return PRIMITIVE_NAMES.length + 1 + DEFAULT_CLASS_NAMES.indexOf(name);
}

export const ERROR_ID = defaultClassId("Error");

/** A type as a program spells it, without `of` and with unions erased: `Point[]`, `int*`, `mutable string`, `object...`. */
export type TypeName = string;

export interface FieldInfo {
  name: string;
  type: TypeName;
  /** Set for a long that lives in the object's `longs` array. Its property is then an accessor. */
  longSlot?: number;
  /** Reachable code asks whether the field exists, so `$name$exists` is kept. */
  tracksExistence?: true;
  /** Reachable code weakens the field, so `$name$weak` is kept. */
  weakenable?: true;
}

export interface ClassVarInfo {
  /** With its `$`. */
  name: string;
  type: TypeName;
  cache?: true;
}

export interface ParameterInfo {
  name: string;
  type: TypeName;
  /** Present for an optional parameter: a number as text, or null for undef. */
  defaultValue?: string | null;
}

export interface MethodInfo {
  name: string;
  access: Access;
  returnType: TypeName;
  /** Without the invocant. */
  parameters: ParameterInfo[];
  static?: true;
  native?: true;
  precompile?: true;
  required?: true;
  enum?: true;
}

export interface ClassInfo {
  id: number;
  name: string;
  category: Category;
  /** The name that messages use. */
  file: string;
  /** The absolute path of the source, unless it was compiled from a string. */
  path?: string;
  /** The search directory that the class was found in. */
  directory?: string;
  parent?: string;
  /** It ships with spvm-js, so its native methods take and return the runtime's own values. */
  library?: true;
  /** Its native methods are in C, or in a language that is built like C. `directories` are where to look for its resources. */
  inC?: { directories: string[] };
  pointer?: true;
  anon?: true;
  /** For the class of an anon method, the class that it is written in. */
  outmost?: string;
  version?: string;
  versionFrom?: string;
  monitorType?: TypeName;
  /** IDs of the interfaces that it satisfies. */
  interfaces: number[];
  /** Its instances carry a reference count. */
  counted?: true;
  /** A variable of this type can hold a counted object. */
  holdsCounted?: true;
  /** Inherited ones first. */
  fields: FieldInfo[];
  classVars: ClassVarInfo[];
  /** Its own methods. Left out unless JavaScript or reflection can call them. */
  methods?: MethodInfo[];
}

/** Where each piece of generated code came from. */
export interface Positions {
  /** `[Class#method, file]` for each generated function. */
  methods: [string, string][];
  /** Five numbers a position, in generated order: line, column, index into `methods`, source line, source column. */
  table: string;
}

export interface Unit {
  /** A function expression that takes the runtime's exports and a `Link`. */
  code: string;
  classes: ClassInfo[];
  /** `[class ID, interface ID]` for string, and for classes of earlier units, that satisfy an interface of this one. */
  lateInterfaces: [number, number][];
  /** Classes with INIT or END blocks, in the order that they are initialised. */
  initOrder: string[];
  positions: Positions;
  /** Some object has a destructor or can be the target of a weak field. */
  counts: boolean;
  /** A weak field can point at a string. */
  countsStrings: boolean;
  /** A weak field can point at an array. */
  countsArrays: boolean;
  /** The program can read the trace of a caught exception. */
  keepsTraces: boolean;
  /** Names of the library traits that reachable code has, such as `forks`. */
  traits: string[];
}
