// From the names in a source to classes and types.
import type { Name, NamedTypeNode, TypeNode } from "../syntax/ast";
import { closestName } from "../syntax/suggest";
import type { ClassDef } from "./model";
import { isClassName, type Program } from "./program";
import { INVALID, isInvalid, isObject, isString, MOST_DIMENSIONS, OBJECT, PRIMITIVES, type Type, typeName, VOID } from "./types";

const TYPE_PRIMITIVES = new Map(PRIMITIVES.filter(({ category }) => category !== "undef" && category !== "void").map((basic) => [basic.name, basic]));

/** The class that a name means. A missing one is reported once, and a broken one has been already. */
export function resolveClass(program: Program, where: ClassDef, name: Name): ClassDef | undefined {
  const found = program.findClass(name.text);
  if (found) return found.broken ? undefined : found;
  if (program.missing.has(name.text)) return undefined;
  program.missing.add(name.text);
  const aliased = where.outmost.aliases.get(name.text);
  if (aliased) {
    program.report(where, name, `the alias ${name.text} can only be used to call a method`, [`help: write ${aliased}`]);
  } else if (!isClassName(name.text)) {
    const close = closestName(name.text, [...TYPE_PRIMITIVES.keys(), ...program.classes.keys()]);
    program.report(where, name, `"${name.text}" is not a type that can stand here`, close ? [`help: did you mean ${close}?`] : []);
  } else if (program.search.find(name.text)) {
    program.report(where, name, `the class ${name.text} is not loaded`, [`help: add "use ${name.text};"`]);
  } else {
    program.report(where, name, `cannot find the class ${name.text}`, program.notesForMissing(name.text));
  }
  return undefined;
}

/** Why a type cannot exist, if it cannot. */
export function faultOfType(type: Type): string | undefined {
  if (type.dimension > MOST_DIMENSIONS) return `an array has at most ${MOST_DIMENSIONS} dimensions, but this has ${type.dimension}`;
  if (type.basic === OBJECT.basic && type.dimension > 1) return "an array of object[] is not allowed; use object[], whose elements can be arrays";
  if (type.ref && type.basic.category !== "numeric" && type.basic.category !== "mulnum") {
    return `only a number or a multi-numeric value can be referenced, but this is ${type.basic.name}`;
  }
  return undefined;
}

function resolveObjectType(program: Program, where: ClassDef, node: TypeNode, role: string): Type {
  const type = resolveType(program, where, node);
  if (isObject(type) || isInvalid(type)) return type;
  program.report(where, node, `${role} must be an object type, but it is ${typeName(type)}`);
  return INVALID;
}

function resolveNamed(program: Program, where: ClassDef, node: NamedTypeNode): Type {
  const basic = TYPE_PRIMITIVES.get(node.name.text) ?? resolveClass(program, where, node.name);
  if (!basic) return INVALID;
  const type: Type = { basic, dimension: node.dimension, ref: node.ref, mutable: node.mutable, varargs: node.varargs };
  if (node.of) type.of = resolveObjectType(program, where, node.of, 'the type after "of"');
  let fault = faultOfType(type);
  if (node.mutable && !isString(type)) fault = "only string can be mutable";
  if (node.varargs && basic !== OBJECT.basic) fault = "variable-length arguments must be object...";
  if (node.of && !isObject(type)) fault = `the type before "of" must be an object type, but it is ${basic.name}`;
  if (fault === undefined) return type;
  program.report(where, node, fault);
  return INVALID;
}

export function resolveType(program: Program, where: ClassDef, node: TypeNode): Type {
  if (node.kind === "named") return resolveNamed(program, where, node);
  return { ...OBJECT, union: node.members.map((member) => resolveObjectType(program, where, member, "a member of a union")) };
}

export function resolveReturnType(program: Program, where: ClassDef, node: TypeNode, isStatic: boolean): Type {
  if (node.kind === "named" && !node.ref && !node.mutable && !node.of) {
    if (node.name.text === "void" && node.dimension === 0) return VOID;
    if (node.name.text === "element" && node.dimension <= 1) {
      if (isStatic) program.report(where, node, "only an instance method can return element");
      return { basic: OBJECT.basic, dimension: node.dimension, isElement: true };
    }
  }
  const type = resolveType(program, where, node);
  if (!type.ref) return type;
  program.report(where, node, "a method cannot return a reference");
  return INVALID;
}
