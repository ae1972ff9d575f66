// Builders for ESTree nodes.
import type * as ES from "estree";

export type Expression = ES.Expression;
export type Statement = ES.Statement;
/** What can stand on the left of `=`. */
export type Target = ES.Identifier | ES.MemberExpression;

export function id(name: string): ES.Identifier {
  return { type: "Identifier", name };
}

export const NULL: Expression = { type: "Literal", value: null, raw: "null" };
export const UNDEFINED: Expression = id("undefined");
export const TRUE: Expression = { type: "Literal", value: true, raw: "true" };
export const THIS: Expression = { type: "ThisExpression" };

export function number(value: number | bigint): Expression {
  if (value < 0 || Object.is(value, -0)) return unary("-", number(-value));
  if (typeof value === "bigint") return { type: "Literal", value, bigint: String(value), raw: `${value}n` };
  return Number.isFinite(value) ? { type: "Literal", value, raw: String(value) } : id(String(value));
}

/** Printed in ASCII, so no byte of a user's text can be taken for anything else. */
export function string(value: string): Expression {
  const raw = JSON.stringify(value).replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return { type: "Literal", value, raw };
}

/** `${value}`. */
export function stringOf(value: Expression): Expression {
  const quasi = (tail: boolean): ES.TemplateElement => ({ type: "TemplateElement", tail, value: { raw: "", cooked: "" } });
  return { type: "TemplateLiteral", quasis: [quasi(false), quasi(true)], expressions: [value] };
}

export function unary(operator: ES.UnaryOperator, argument: Expression): Expression {
  return { type: "UnaryExpression", operator, prefix: true, argument };
}

export function not(test: Expression): Expression {
  if (test.type === "UnaryExpression" && test.operator === "!") return test.argument;
  if (test.type !== "BinaryExpression" || (test.operator !== "===" && test.operator !== "!==")) return unary("!", test);
  return { ...test, operator: test.operator === "===" ? "!==" : "===" };
}

export function binary(left: Expression, operator: ES.BinaryOperator, right: Expression): Expression {
  return { type: "BinaryExpression", operator, left, right };
}

export function logical(left: Expression, operator: ES.LogicalOperator, right: Expression): Expression {
  return { type: "LogicalExpression", operator, left, right };
}

export function conditional(test: Expression, consequent: Expression, alternate: Expression): Expression {
  return { type: "ConditionalExpression", test, consequent, alternate };
}

export function member(object: Expression, name: string | ES.Identifier): ES.MemberExpression {
  return { type: "MemberExpression", object, property: typeof name === "string" ? id(name) : name, computed: false, optional: false };
}

export function optionalMember(object: Expression, name: string): Expression {
  return { type: "ChainExpression", expression: { ...member(object, name), optional: true } };
}

export function index(object: Expression, property: Expression | number): ES.MemberExpression {
  return { type: "MemberExpression", object, property: typeof property === "number" ? number(property) : property, computed: true, optional: false };
}

export function call(callee: Expression, args: Expression[]): Expression {
  return { type: "CallExpression", callee, arguments: args, optional: false };
}

export function construct(callee: Expression, args: Expression[]): Expression {
  return { type: "NewExpression", callee, arguments: args };
}

export function array(elements: Expression[]): Expression {
  return { type: "ArrayExpression", elements };
}

export function object(entries: [string, Expression][]): Expression {
  const properties = entries.map(([key, value]): ES.Property => ({
    type: "Property", key: key === "" ? string(key) : id(key), value, kind: "init", method: false, shorthand: false, computed: false,
  }));
  return { type: "ObjectExpression", properties };
}

export function update(operator: ES.UpdateOperator, argument: Target, prefix = false): Expression {
  return { type: "UpdateExpression", operator, argument, prefix };
}

export function yieldFrom(argument: Expression): Expression {
  return { type: "YieldExpression", argument, delegate: true };
}

export function fn(params: ES.Pattern[], body: Statement[], generator = false): Expression {
  return { type: "FunctionExpression", id: null, params, body: block(body), generator };
}

export function withDefault(left: ES.Identifier, right: Expression | undefined): ES.Pattern {
  return right ? { type: "AssignmentPattern", left, right } : left;
}

export function statement(expression: Expression): Statement {
  return { type: "ExpressionStatement", expression };
}

export function assign(left: Target, right: Expression): Statement {
  return statement({ type: "AssignmentExpression", operator: "=", left, right });
}

export function declare(kind: "const" | "let", name: ES.Pattern, init?: Expression): ES.VariableDeclaration {
  return { type: "VariableDeclaration", kind, declarations: [{ type: "VariableDeclarator", id: name, init }] };
}

export function block(body: Statement[]): ES.BlockStatement {
  return { type: "BlockStatement", body };
}

export function ifThen(test: Expression, consequent: Statement, alternate?: Statement): Statement {
  return { type: "IfStatement", test, consequent, alternate };
}

export function returning(argument?: Expression): Statement {
  return { type: "ReturnStatement", argument };
}

export function labelled(label: string, body: Statement): Statement {
  return { type: "LabeledStatement", label: id(label), body };
}

export function breakTo(label?: string): Statement {
  return { type: "BreakStatement", label: label === undefined ? null : id(label) };
}

export function tryFinally(body: Statement[], finalizer: Statement[], handler?: ES.CatchClause): Statement {
  return { type: "TryStatement", block: block(body), handler, finalizer: block(finalizer) };
}

/** Whether control cannot run on past these statements. */
export function endsAbruptly(statements: Statement[]): boolean {
  return /^(?:Return|Throw|Break|Continue)Statement$/.test(statements.at(-1)?.type ?? "");
}

export function isLiteral(node: Expression): boolean {
  return node.type === "Literal" || (node.type === "UnaryExpression" && node.argument.type === "Literal");
}

/** Whether it can be written twice at no cost. */
export function isAtom(node: Expression): boolean {
  return node.type === "Identifier" || isLiteral(node);
}

/** Whether it only computes from plain variables, so that nothing but an assignment to one can change its value. */
export function isArithmetic(node: Expression): boolean {
  if (node.type === "BinaryExpression") return node.operator !== "/" && node.operator !== "%" && isArithmetic(node.left as Expression) && isArithmetic(node.right);
  return node.type === "UnaryExpression" ? isArithmetic(node.argument) : isAtom(node);
}
