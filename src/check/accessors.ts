// The getter and setter of a field or class variable, written as syntax so that they are checked like any method.
import type { Block, Expr, MethodDecl, Name, Statement, TypeNode, VariableDecl } from "../syntax/ast";

export function accessorDecls(decl: VariableDecl, isStatic: boolean): { getter: MethodDecl; setter: MethodDecl } {
  const span = { start: decl.name.start, end: decl.name.end };
  const word = (text: string): Name => ({ text, ...span });
  const namedType = (text: string): TypeNode => ({ kind: "named", name: word(text), dimension: 0, ...span });
  const variable = (name: string): Expr => ({ kind: "variable", name, ...span });
  const body = (...statements: Statement[]): Block => ({ kind: "block", statements, ...span });

  const isSmall = decl.type.kind === "named" && decl.type.dimension === 0 && /^(?:byte|short)$/.test(decl.type.name.text);
  const passedType = isSmall ? namedType("int") : decl.type;
  const name = decl.name.text.slice(isStatic ? 1 : 0);
  const attributes = isStatic ? [word("static")] : [];
  const place: Expr = isStatic ? variable(decl.name.text) : { kind: "field", object: variable("$self"), name: decl.name, ...span };
  const value: Expr = isSmall ? { kind: "cast", type: decl.type, operand: variable("$_"), ...span } : variable("$_");
  const store: Statement = { kind: "expression", expression: { kind: "assign", target: place, value, ...span }, ...span };
  const { setter } = decl;

  return {
    getter: { name: word(name), attributes, returnType: passedType, parameters: [], body: decl.getter ?? body({ kind: "return", value: place, ...span }) },
    setter: {
      name: word(`${isStatic ? "SET_" : "set_"}${name}`),
      attributes,
      returnType: setter?.returnType ?? namedType("void"),
      parameters: [setter?.parameter ?? { name: word("$_"), type: passedType }],
      body: setter?.body ?? (setter ? body(store, { kind: "return", value: variable("$self"), ...span }) : body(store)),
    },
  };
}
