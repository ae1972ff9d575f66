// What a unit's code takes from outside. It is all declared at the top of the code, and a bundle keeps nothing else.
import { type Expression, type FunctionExpression, type Literal, parseExpressionAt } from "acorn";

export interface Needs {
  runtimeExports: string[];
  /** The names of native methods, by class. */
  natives: Map<string, string[]>;
}

/** The arguments of `link.native(CLASS, METHOD)`. */
function nativeNamedBy(value: Expression | null | undefined): string[] | undefined {
  if (value?.type !== "CallExpression" || value.callee.type !== "MemberExpression") return undefined;
  const { property } = value.callee;
  return property.type === "Identifier" && property.name === "native" ? value.arguments.map((arg) => (arg as Literal).value as string) : undefined;
}

export function needsOf(code: string): Needs {
  const needs: Needs = { runtimeExports: [], natives: new Map() };
  const { body } = (parseExpressionAt(code, 0, { ecmaVersion: "latest" }) as FunctionExpression).body;
  for (const { id, init } of body.flatMap((statement) => (statement.type === "VariableDeclaration" ? statement.declarations : []))) {
    const [className, name] = nativeNamedBy(init) ?? [];
    if (className !== undefined) needs.natives.set(className, [...(needs.natives.get(className) ?? []), name]);
    if (id.type !== "ObjectPattern" || init?.type !== "Identifier" || init.name !== "runtime") continue;
    for (const property of id.properties) {
      if (property.type === "Property" && property.key.type === "Identifier") needs.runtimeExports.push(property.key.name);
    }
  }
  return needs;
}
