// Gives a class its members: resolves their types, checks their attributes, and writes the generated methods.
import type { Access } from "#runtime";
import type { Block, EnumDecl, MethodDecl, Name, Parameter, VariableDecl } from "../syntax/ast";
import { placeOf } from "../syntax/diagnostic";
import type { Span } from "../syntax/source";
import { accessorDecls } from "./accessors";
import { convertConstant, narrowsImplicitly } from "./conversions";
import type { ClassDef, FieldDef, Member, MethodDef, ParameterDef } from "./model";
import { describeCategory, isClassName, type Program } from "./program";
import { resolveReturnType, resolveType } from "./resolve-type";
import { INT, isInvalid, isNumeric, isObject, isVoid, NUMERIC_TYPES, sameType, type Type, typeName, VOID, widthOf } from "./types";

const ACCESSES = ["public", "protected", "private"];
const ACCESSOR_KINDS = ["ro", "wo", "rw"];
const CLASS_KINDS = ["interface_t", "mulnum_t", "pointer"];
const MOST_WIDTH = 255;

/** Declares one class. */
class Declarer {
  private readonly program: Program;
  private readonly owner: ClassDef;

  constructor(program: Program, owner: ClassDef) {
    this.program = program;
    this.owner = owner;
  }

  declare(): void {
    const { owner } = this;
    const { decl } = owner;
    const attributes = this.attributes(decl.attributes, "a class", [ACCESSES, CLASS_KINDS, ["precompile"]]);
    owner.access = accessIn(attributes, "protected");
    owner.isPointer = attributes.has("pointer");
    owner.isPrecompiled = attributes.has("precompile");
    owner.fields = [...(owner.parent?.fields ?? [])];
    this.declareRelations();
    this.checkVersion();
    const declaredFields = new Map<string, Member>();
    for (const field of decl.fields) this.declareField(field, declaredFields);
    for (const variable of decl.classVars) this.declareClassVar(variable);
    for (const enumeration of decl.enums) this.declareEnum(enumeration);
    for (const method of decl.methods) {
      if (method.name.text !== "INIT" && method.name.text !== "END") this.declareMethod(method);
      else this.report(method.name, `a method cannot be named ${method.name.text}`, `help: write a block: ${method.name.text} { ... }`);
    }
    this.declareBlocks("INIT", decl.initBlocks);
    this.declareBlocks("END", decl.endBlocks.toReversed());
    if (owner.category === "mulnum") this.checkMulnum();
  }

  private report(span: Span, message: string, ...notes: string[]): void {
    this.program.report(this.owner, span, message, notes);
  }

  /** Checks that each attribute is in one of the groups, and that no group gives two. */
  private attributes(written: Name[], what: string, groups: string[][]): Set<string> {
    const given = new Set<string>();
    for (const attribute of written) {
      const rival = groups.find((group) => group.includes(attribute.text))?.filter((name) => given.has(name) && name !== attribute.text);
      if (!rival) this.report(attribute, `${what} cannot be ${attribute.text}`, `note: it can be ${groups.flat().join(", ")}`);
      else if (rival.length > 0) this.report(attribute, `${what} cannot be both ${rival[0]} and ${attribute.text}`);
      else given.add(attribute.text);
    }
    return given;
  }

  private addOnce<T extends Member>(members: Map<string, T>, member: T, what: string): boolean {
    const earlier = members.get(member.name);
    if (member.name.includes("::") || member.name.includes("^")) this.report(member.span, `"${member.name}" cannot be the name of a ${what}`);
    else if (!earlier) return Boolean(members.set(member.name, member));
    else {
      const note = `note: it is first declared at ${placeOf(this.owner.decl.source, earlier.span)}`;
      this.report(member.span, `${this.owner.name} already has a ${what} "${member.name}"`, note);
    }
    return false;
  }

  private declareRelations(): void {
    const { owner, program } = this;
    for (const name of owner.decl.allows) owner.allowed.add(name.text);
    for (const name of owner.decl.interfaces) {
      const named = program.classes.get(name.text);
      if (!named || named.broken) continue;
      if (owner.category === "mulnum") this.report(name, "a multi-numeric type cannot have an interface");
      else if (named.category !== "interface") this.report(name, `expected an interface, but ${named.name} is ${describeCategory(named)}`);
      else owner.interfaces.push(named);
    }
    for (const { target, alias } of owner.decl.aliases) {
      if (!isClassName(alias.text)) this.report(alias, `"${alias.text}" cannot be an alias: each part must start with a capital letter`);
      else if (owner.aliases.has(alias.text)) this.report(alias, `the alias ${alias.text} is already in use`);
      else owner.aliases.set(alias.text, target.text);
    }
  }

  private checkVersion(): void {
    const { versions, versionFroms } = this.owner.decl;
    const [, second] = [...versions, ...versionFroms];
    if (second) this.report(second, "a class has only one version or version_from");
    for (const version of versions) {
      if (!/^\d+(?:\.(?:\d{3})+)?$/.test(version.text)) this.report(version, 'a version is digits with decimals in threes, such as "1" or "1.002003"');
    }
  }

  private variableType(decl: VariableDecl, what: string): Type {
    if (this.owner.category === "interface") this.report(decl.name, `an interface cannot have a ${what}`);
    const type = resolveType(this.program, this.owner, decl.type);
    if (!isNumeric(type) && !isObject(type) && !isInvalid(type)) {
      this.report(decl.type, `a ${what} holds a number or an object, but this is ${typeName(type)}`);
    }
    return type;
  }

  private declareField(decl: VariableDecl, declared: Map<string, Member>): void {
    const { owner } = this;
    const attributes = this.attributes(decl.attributes, "a field", [ACCESSES, ACCESSOR_KINDS, ["virtual"]]);
    const type = this.variableType(decl, "field");
    let field: FieldDef = { name: decl.name.text, owner, access: accessIn(attributes, "protected"), span: decl.name, type };
    if (!this.addOnce(declared, field, "field")) return;
    if (!attributes.has("virtual")) {
      const inherited = owner.parent?.findField(field.name);
      if (!inherited) owner.fields.push(field);
      else if (sameType(inherited.type, type) || isInvalid(type)) {
        (inherited.redeclaredBy ??= []).push({ ...field });
        field = inherited;
      } else this.report(decl.type, `${inherited.owner.name} declares the field "${field.name}" as ${typeName(inherited.type)}, so it cannot be ${typeName(type)}`);
    }
    this.declareAccessors(decl, attributes, attributes.has("virtual") ? undefined : field, false);
  }

  private declareClassVar(decl: VariableDecl): void {
    const { owner } = this;
    const attributes = this.attributes(decl.attributes, "a class variable", [ACCESSES, ACCESSOR_KINDS, ["virtual"], ["cache"]]);
    if (owner.category === "mulnum") this.report(decl.name, "a multi-numeric type cannot have a class variable");
    const type = this.variableType(decl, "class variable");
    const variable = { name: decl.name.text, owner, access: accessIn(attributes, "protected"), span: decl.name, type, isCache: attributes.has("cache") };
    if (attributes.has("virtual") || this.addOnce(owner.classVars, variable, "class variable")) this.declareAccessors(decl, attributes, undefined, true);
  }

  private declareAccessors(decl: VariableDecl, attributes: Set<string>, field: FieldDef | undefined, isStatic: boolean): void {
    const readable = attributes.has("ro") || attributes.has("rw");
    const writable = attributes.has("wo") || attributes.has("rw");
    if (decl.getter && !readable) this.report(decl.name, "a get block needs the attribute ro or rw");
    if (decl.setter && !writable) this.report(decl.setter, "set needs the attribute wo or rw");
    if (isStatic && decl.setter && !decl.setter.body) this.report(decl.setter, "the setter of a class variable has no invocant to return, so it needs a block");
    if (!readable && !writable) return;
    const { getter, setter } = accessorDecls(decl, isStatic);
    const get = readable ? this.declareMethod(getter) : undefined;
    const set = writable ? this.declareMethod(setter) : undefined;
    if (field && get && !decl.getter) get.accessor = { field, role: "get" };
    if (field && set && !decl.setter) set.accessor = { field, role: "set" };
  }

  private plainMethod(name: Name, returnType: Type, source: Block): MethodDef {
    return {
      name: name.text, owner: this.owner, access: "public", span: name, isStatic: true, isNative: false, isRequired: false, isPrecompiled: false,
      returnType, parameters: [], source,
    };
  }

  private declareEnum({ attributes, items }: EnumDecl): void {
    const access = accessIn(this.attributes(attributes, "an enum", [ACCESSES]), "public");
    let value = -1;
    for (const item of items) {
      const { start, end } = item.name;
      if (!item.value) value = (value + 1) | 0;
      else if (item.value.kind === "number" && item.value.type === "int") value = item.value.value as number;
      else this.report(item.value, "the value of an enum item must be an int literal");
      const body: Block = { kind: "block", statements: [{ kind: "return", value: { kind: "number", type: "int", value, start, end }, start, end }], start, end };
      this.addOnce(this.owner.methods, { ...this.plainMethod(item.name, INT, body), access, enumValue: value }, "method");
    }
  }

  private declareBlocks(name: string, blocks: Block[]): void {
    const { start, end } = blocks[0] ?? this.owner.decl.keyword;
    this.owner.methods.set(name, this.plainMethod({ text: name, start, end }, VOID, { kind: "block", statements: blocks, start, end }));
  }

  private declareMethod(decl: MethodDecl): MethodDef {
    const { owner } = this;
    const attributes = this.attributes(decl.attributes, "a method", [ACCESSES, ["native", "precompile"], ["static"], ["required"]]);
    const isStatic = attributes.has("static");
    const method: MethodDef = {
      name: decl.name.text, owner, access: accessIn(attributes, "public"), span: decl.name, isStatic,
      isNative: attributes.has("native"),
      isRequired: attributes.has("required"),
      isPrecompiled: attributes.has("precompile") || (owner.isPrecompiled && decl.body !== undefined),
      returnType: resolveReturnType(this.program, owner, decl.returnType, isStatic),
      parameters: decl.parameters.map((parameter, index) => this.declareParameter(parameter, decl.parameters, index)),
      source: decl.body,
    };
    const fault = faultOfMethod(method);
    if (fault) this.report(decl.name, fault);
    this.addOnce(owner.methods, method, "method");
    return method;
  }

  private declareParameter({ name, type: typeNode, defaultValue }: Parameter, all: Parameter[], index: number): ParameterDef {
    const type = resolveType(this.program, this.owner, typeNode);
    const parameter: ParameterDef = { name: name.text, type, span: name };
    if (all.findIndex((other) => other.name.text === name.text) < index && name.text !== "$_") this.report(name, `there is already a parameter ${name.text}`);
    if (type.varargs) {
      if (index < all.length - 1) this.report(typeNode, "variable-length arguments must come last");
      if (defaultValue) this.report(defaultValue, "variable-length arguments cannot have a default value");
    } else if (!defaultValue) {
      if (all[index - 1]?.defaultValue) this.report(name, `${name.text} needs a default value, since the parameter before it has one`);
    } else if (!isNumeric(type)) {
      parameter.defaultValue = null;
      const isUndef = defaultValue.kind === "keyword" && defaultValue.keyword === "undef";
      if (!isUndef && !isInvalid(type)) this.report(defaultValue, `the only default value for ${typeName(type)} is undef`);
    } else if (defaultValue.kind !== "number") {
      this.report(defaultValue, `the default value must be a literal of type ${typeName(type)}`);
    } else {
      const from = NUMERIC_TYPES[defaultValue.type];
      const fits = from.basic.id <= type.basic.id || narrowsImplicitly(defaultValue.value, from, type);
      if (!fits) this.report(defaultValue, `this ${defaultValue.type} does not fit in ${typeName(type)}`);
      parameter.defaultValue = convertConstant(defaultValue.value, from, type);
    }
    return parameter;
  }

  private checkMulnum(): void {
    const { owner } = this;
    const [first] = owner.fields;
    const span = owner.decl.name ?? owner.decl.keyword;
    const odd = owner.fields.find((field) => !isNumeric(field.type) || !sameType(field.type, first.type));
    const before = this.program.diagnostics.length;
    if (!first || owner.fields.length > MOST_WIDTH) this.report(span, `a multi-numeric type has 1 to ${MOST_WIDTH} fields, but this has ${owner.fields.length}`);
    else if (odd) this.report(odd.span, "the fields of a multi-numeric type must all have one numeric type");
    else {
      const suffix = `_${owner.fields.length}${first.type.basic.name[0]}`;
      if (!owner.name.endsWith(suffix)) this.report(span, `with these fields, the name of a multi-numeric type must end in ${suffix}`);
    }
    owner.broken = !first || odd !== undefined || this.program.diagnostics.length > before;
  }
}

function accessIn(attributes: Set<string>, fallback: Access): Access {
  return (ACCESSES.find((access) => attributes.has(access)) as Access | undefined) ?? fallback;
}

function faultOfMethod(method: MethodDef): string | undefined {
  const { owner, isStatic, parameters } = method;
  const inInterface = owner.category === "interface";
  const width = parameters.reduce((sum, { type }) => sum + widthOf(type), isStatic ? 0 : 1);
  if (owner.category === "mulnum" && !isStatic) return "a multi-numeric type cannot have an instance method";
  if (owner.outmost !== owner && (isStatic || method.isNative)) return "an anon method cannot be static or native";
  if (method.isRequired && !inInterface) return "only a method of an interface can be required";
  if (method.isNative && method.source) return "a native method has no body here; end it with ;";
  if (!method.isNative && !method.source && (!inInterface || isStatic)) return "this method needs a body, since it is neither native nor an instance method of an interface";
  if (method.name === "DESTROY" && (isStatic || parameters.length > 0 || !isVoid(method.returnType))) {
    return "a destructor must be declared as: method DESTROY : void ()";
  }
  return width > MOST_WIDTH ? `a method takes at most ${MOST_WIDTH} values, counting each multi-numeric field, but this takes ${width}` : undefined;
}

export function declareMembers(program: Program, owner: ClassDef): void {
  new Declarer(program, owner).declare();
}
