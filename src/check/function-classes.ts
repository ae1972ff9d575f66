// A JavaScript function that is passed for a callback interface becomes an object of a class made here.
// The class has the interface's one method, as a native method, so the analysis needs no special case for it.
import { FUNCTION_CLASS_SUFFIX } from "#runtime";
import { emptyClassDecl } from "../syntax/parse-class";
import type { ClassDef, MethodDef } from "./model";
import type { Program } from "./program";
import type { BasicType } from "./types";

/** The method that a function can stand for: the anon one, or the only one of a user's interface. */
function callbackMethodOf(wanted: ClassDef): MethodDef | undefined {
  const methods = [...wanted.methods.values()].filter(({ isStatic }) => !isStatic);
  const method = methods.find(({ name }) => name === "") ?? (methods.length === 1 && !wanted.origin.library ? methods[0] : undefined);
  return methods.some((other) => other.isRequired && other !== method) ? undefined : method;
}

/** Returns undefined unless `basic` is a callback interface. */
export function functionClassFor(program: Program, basic: BasicType): ClassDef | undefined {
  if (basic.category !== "interface") return undefined;
  const name = basic.name + FUNCTION_CLASS_SUFFIX;
  const method = callbackMethodOf(basic);
  if (!method || program.classes.has(name)) return program.classes.get(name);
  const owner = program.define(name, emptyClassDecl(basic.decl.source, method.span), {});
  program.declare();
  owner.isPointer = true;
  owner.methods.set(method.name, { ...method, owner, isNative: true, isRequired: false, source: undefined, body: undefined });
  return owner;
}
