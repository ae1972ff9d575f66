// How each argument and result of a method is passed.
import type { Runtime } from "../runtime";
import { type Type, VOID } from "../types";
import type { MethodInfo, TypeName } from "../unit";

export interface Slot {
  name: string;
  /** As it was declared. */
  typeName: TypeName;
  type: Type;
  form: "void" | "number" | "mulnum" | "reference" | "mutable" | "object" | "rest";
}

export interface Signature {
  parameters: Slot[];
  result: Slot;
  least: number;
  most: number;
}

function formOf(typeName: TypeName, type: Type): Slot["form"] {
  if (typeName.endsWith("*")) return "reference";
  if (typeName === "object...") return "rest";
  if (typeName === "mutable string") return "mutable";
  if (type.isObject) return "object";
  return type === VOID ? "void" : type.basic.category === "mulnum" ? "mulnum" : "number";
}

export function signatureOf(runtime: Runtime, info: MethodInfo): Signature {
  const slot = (name: string, typeName: TypeName): Slot => {
    const type = runtime.type(typeName);
    return { name, typeName, type, form: formOf(typeName, type) };
  };
  const parameters = info.parameters.map(({ name, type }) => slot(name, type));
  return {
    parameters,
    result: slot("result", info.returnType),
    least: info.parameters.filter(({ defaultValue, type }) => defaultValue === undefined && type !== "object...").length,
    most: parameters.at(-1)?.form === "rest" ? Infinity : parameters.length,
  };
}
