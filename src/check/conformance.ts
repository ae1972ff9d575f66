// Which objects fit which types: inheritance, interfaces by shape, and overriding.
import { placeOf } from "../syntax/diagnostic";
import type { ClassDef, MethodDef } from "./model";
import type { Program } from "./program";
import { type BasicType, isAnyObject, isInvalid, isObject, isObjectArray, isVoid, OBJECT, sameType, STRING, type Type, typeName } from "./types";

/** Fits without a conversion. Inside a signature an interface matches only itself, which keeps the test from looping. */
function fitsExactly(from: Type, to: Type): boolean {
  if (sameType(from, to)) return Boolean(from.mutable) || !to.mutable;
  if (isInvalid(from) || isInvalid(to)) return true;
  if (to.basic === OBJECT.basic) return to.dimension === 0 ? isObject(from) : isObjectArray(from);
  return from.dimension === to.dimension && from.basic.category === "class" && to.basic.category === "class" && from.basic.isA(to.basic);
}

/** Why `method` cannot stand in for `wanted`, if it cannot. */
function faultOfImplementation(method: MethodDef, wanted: MethodDef): string | undefined {
  if (method.isStatic) return "it is static";
  const required = method.parameters.filter(({ defaultValue, type }) => defaultValue === undefined && !type.varargs).length;
  if (required > wanted.parameters.length) return `it needs ${required} argument${required === 1 ? "" : "s"}, and would get ${wanted.parameters.length}`;
  for (const [index, { type }] of wanted.parameters.entries()) {
    const parameter = method.parameters[index];
    if (parameter && !fitsExactly(parameter.type, type)) return `its parameter ${parameter.name} is ${typeName(parameter.type)}, not ${typeName(type)}`;
  }
  if (fitsExactly(method.returnType, wanted.returnType) || (isVoid(method.returnType) && isAnyObject(wanted.returnType))) return undefined;
  return `it returns ${typeName(method.returnType)}, not ${typeName(wanted.returnType)}`;
}

/** Why objects of `basic` do not satisfy an interface, if they do not. */
export function faultOfConformance(basic: BasicType, wanted: ClassDef): string | undefined {
  const hasMembers = basic.category === "class" || basic.category === "interface";
  if (!hasMembers) return basic === STRING.basic && stringSatisfies(wanted) ? undefined : `${basic.name} lacks its methods`;
  for (const method of wanted.methods.values()) {
    if (method.isStatic) continue;
    const found = basic.findMethod(method.name);
    const shown = method.name === "" ? "anon method" : `method "${method.name}"`;
    if (!found && method.isRequired) return `${basic.name} has no ${shown}`;
    const fault = found && faultOfImplementation(found, method);
    if (fault) return `the ${shown} does not match: ${fault}`;
  }
  return undefined;
}

function stringSatisfies(wanted: ClassDef): boolean {
  return wanted.name === "Stringable";
}

export function satisfies(basic: BasicType, wanted: ClassDef): boolean {
  return basic === wanted || faultOfConformance(basic, wanted) === undefined;
}

/** Whether every object of type `from` is also one of type `to`. */
export function isSubtype(from: Type, to: Type): boolean {
  if (sameType(from, to)) return true;
  if (!isObject(from) || !isObject(to)) return false;
  if (to.basic.category === "interface") return from.dimension === to.dimension && satisfies(from.basic, to.basic);
  return fitsExactly(from, to);
}

/** Checks a class against its parents and the interfaces that it or they name. */
export function checkInheritance(program: Program, owner: ClassDef): void {
  if (owner.broken) return;
  for (const method of owner.methods.values()) {
    const overridden = owner.parent?.findMethod(method.name);
    const fault = overridden && !overridden.isStatic ? faultOfImplementation(method, overridden) : undefined;
    if (!overridden || !fault) continue;
    const note = `note: it is declared at ${placeOf(overridden.owner.decl.source, overridden.span)}`;
    program.report(owner, method.span, `"${method.name}" cannot override the method of ${overridden.owner.name}: ${fault}`, [note]);
  }
  for (const wanted of owner.lineage().flatMap(({ interfaces }) => interfaces)) {
    const fault = faultOfConformance(owner, wanted);
    const span = owner.decl.interfaces.find(({ text }) => text === wanted.name) ?? owner.decl.name ?? owner.decl.keyword;
    if (fault) program.report(owner, span, `${owner.name} does not satisfy the interface ${wanted.name}: ${fault}`);
  }
}
