// Classes and their members, once their names and types are resolved.
import type { Access } from "#runtime";
import type { Body, ClassDecl } from "../syntax/ast";
import type { Span } from "../syntax/source";
import type { Block } from "./typed";
import type { Type } from "./types";

/** Where a class's source was found. */
export interface Origin {
  /** Absolute. Absent for source given as a string. */
  path?: string;
  directory?: string;
  /** It ships with spvm-js. */
  library?: boolean;
}

export class ClassDef {
  readonly id: number;
  readonly name: string;
  readonly category: "class" | "interface" | "mulnum";
  readonly decl: ClassDecl;
  readonly origin: Origin;
  /** The class that an anon method is written in. For any other class, itself. */
  outmost: ClassDef = this;
  /** The `use` that first asked for it. */
  loadedBy: { user: ClassDef; span: Span } | undefined;
  /** Its source has syntax errors, so nothing is known of its members. */
  broken = false;
  access: Access = "protected";
  isPointer = false;
  isPrecompiled = false;
  parent: ClassDef | undefined;
  /** The classes that it names in `use` and its kin. */
  readonly used: ClassDef[] = [];
  readonly allowed = new Set<string>();
  readonly interfaces: ClassDef[] = [];
  readonly aliases = new Map<string, string>();
  /** Inherited ones first. */
  fields: FieldDef[] = [];
  readonly classVars = new Map<string, ClassVarDef>();
  /** Its own methods. */
  readonly methods = new Map<string, MethodDef>();
  monitorType: Type | undefined;

  constructor(id: number, name: string, decl: ClassDecl, origin: Origin) {
    const has = (attribute: string): boolean => decl.attributes.some(({ text }) => text === attribute);
    this.id = id;
    this.name = name;
    this.category = has("interface_t") ? "interface" : has("mulnum_t") ? "mulnum" : "class";
    this.decl = decl;
    this.origin = origin;
  }

  /** Itself, then its parent, and so on. */
  lineage(): ClassDef[] {
    return this.parent ? [this, ...this.parent.lineage()] : [this];
  }

  isA(other: ClassDef): boolean {
    return this === other || (this.parent?.isA(other) ?? false);
  }

  findMethod(name: string): MethodDef | undefined {
    return this.methods.get(name) ?? this.parent?.findMethod(name);
  }

  findField(name: string): FieldDef | undefined {
    return this.fields.find((field) => field.name === name);
  }
}

export interface Member {
  /** A class variable's name has its `$`. */
  name: string;
  owner: ClassDef;
  access: Access;
  span: Span;
}

export interface FieldDef extends Member {
  type: Type;
  /** Its declarations in subclasses, each of which grants access of its own. */
  redeclaredBy?: Member[];
  /** An instance method of its own class both reads and writes it, so it is likely to change often. */
  updatedInPlace?: boolean;
}

export interface ClassVarDef extends Member {
  type: Type;
  isCache: boolean;
}

export interface Local {
  /** With its `$`. Temporaries that the checker makes have a plain word. */
  name: string;
  type: Type;
  span: Span;
  /** Assigned somewhere besides its declaration. */
  reassigned: boolean;
  /** The operand of a `\`. */
  referenced: boolean;
  /** How often the source names it after its declaration. Absent for a temporary. */
  uses?: number;
  /** How many of its uses do more than read an element or the length. Absent for a temporary that is not followed. */
  escapes?: number;
}

export interface ParameterDef {
  name: string;
  type: Type;
  span: Span;
  /** Present for an optional parameter. Null is undef. */
  defaultValue?: number | bigint | null;
}

export interface MethodDef extends Member {
  isStatic: boolean;
  isNative: boolean;
  isRequired: boolean;
  isPrecompiled: boolean;
  returnType: Type;
  /** Without the invocant. */
  parameters: ParameterDef[];
  source?: Body;
  enumValue?: number;
  /** Set for a generated getter or setter, which a direct call can replace with the field itself. */
  accessor?: { field: FieldDef; role: "get" | "set" };
  /** Set once the body is checked. The library's bodies are checked only when they are reachable. */
  body?: MethodBody;
}

export interface Call {
  method: MethodDef;
  /** For a virtual call, the invocant's declared class or interface. */
  through?: ClassDef;
  /** From `can`: the method must be there to be found, but is not run. */
  onlyTests?: boolean;
}

/** What a body does, as far as the whole-program analysis cares. */
export interface Uses {
  calls: Call[];
  instantiates: Set<ClassDef>;
  weakens: Set<FieldDef>;
  testsExistence: Set<FieldDef>;
  /** The types of the fields, elements and class variables that it overwrites or clears. */
  overwrites: Type[];
  /** The types that it calls `set_length` on. */
  resizes: Type[];
  /** The operand types of each operation that depends on which objects it gets, not just on what they hold. */
  tellsApart: Type[][];
}

export interface MethodBody {
  /** `$self` first, in an instance method. */
  parameters: Local[];
  block: Block;
  uses: Uses;
}

export function absoluteName(method: MethodDef): string {
  return `${method.owner.name}#${method.name}`;
}

export function hasCode(method: MethodDef): boolean {
  return method.source !== undefined || method.isNative;
}
