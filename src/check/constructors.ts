// Expressions that make objects: new, array literals, options and anon methods.
import type * as syntax from "../syntax/ast";
import { emptyClassDecl } from "../syntax/parse-class";
import { checkBody } from "./body";
import type { Context } from "./context";
import { checkExpr, checkIntOperand } from "./expressions";
import type { ClassDef } from "./model";
import { invalid, localPlace, sequence, statement } from "./nodes";
import { faultOfType } from "./resolve-type";
import type { Expr, Statement } from "./typed";
import { arrayOf, classOf, isArray, isClass, isInvalid, isUndef, isVoid, OBJECT, OBJECT_ARRAY, typeName, typeOf } from "./types";

export function checkNew(context: Context, node: syntax.ExprOf<"new">): Expr {
  const type = context.resolveType(node.type);
  if (isInvalid(type)) return invalid(node.start);
  if (!isClass(type)) {
    const help = isArray(type) ? "give the array a length, as in new int[3]" : type.basic.category === "interface" ? undefined : `declare a variable: my $x : ${typeName(type)}`;
    return context.error(node.type, `new makes objects of classes, but ${typeName(type)} is not one`, help ? [`help: ${help}`] : []);
  }
  const made = classOf(type);
  if (!context.mayAccess({ owner: made, access: made.access })) {
    const help = made.methods.get("new")?.isStatic ? `call ${made.name}->new` : `declare it as: class ${made.name} : public`;
    context.error(node.type, `the class ${made.name} is ${made.access}, so new cannot make one here`, [`help: ${help}`]);
  }
  context.uses.instantiates.add(made);
  return { kind: "new", type, at: node.start };
}

export function checkNewArray(context: Context, node: syntax.ExprOf<"newArray">): Expr {
  const type = arrayOf(context.resolveType(node.elementType));
  const length = checkIntOperand(context, node.length, "the length of an array");
  const fault = faultOfType(type);
  return fault ? context.error(node, fault) : { kind: "newArray", type, length, at: node.start };
}

export function checkArrayLiteral(context: Context, node: syntax.ExprOf<"array">): Expr {
  const values = node.items.map((item) => checkExpr(context, item));
  const element = values[0]?.type ?? OBJECT;
  if (isUndef(element) || isVoid(element) || element.ref) {
    const notes = isUndef(element) ? ["help: the first element gives the array its type, so cast it, as in (string)undef"] : [];
    return context.error(node.items[0], `an array cannot have elements of type ${typeName(element)}`, notes);
  }
  const type = arrayOf(element);
  const fault = faultOfType(type);
  if (fault) return context.error(node, fault, ["help: cast the first element with (object)"]);
  const items = values.map((value, index) => context.assignable(node.items[index], value, element, "an element, like the first,"));
  return { kind: "arrayLiteral", type, items, at: node.start };
}

export function checkOptions(context: Context, node: syntax.ExprOf<"options">): Expr {
  const items = node.items.map((item) => context.assignable(item, checkExpr(context, item), OBJECT, "an option"));
  if (items.length % 2 === 1) context.error(node, `options are pairs of a key and a value, but these are ${items.length} items`);
  return { kind: "arrayLiteral", type: OBJECT_ARRAY, items, isOptions: true, at: node.start };
}

/** The method with a first statement `my $name = $self->{name};` for each captured variable. */
function withCapturesLoaded({ captures, method }: syntax.ExprOf<"anonMethod">): syntax.MethodDecl {
  const body = method.body as syntax.Block;
  const loads = captures.filter(({ isVariable }) => isVariable).map(({ name }): syntax.Statement => {
    const span = { start: name.start, end: name.end };
    const value: syntax.Expr = { kind: "field", object: { kind: "variable", name: "$self", ...span }, name, ...span };
    return { kind: "expression", expression: { kind: "assign", target: { kind: "my", name: { ...name, text: `$${name.text}` }, ...span }, value, ...span }, ...span };
  });
  // `$self` is loaded last, since the other loads need the anon method's own.
  const selfAt = captures.filter(({ isVariable }) => isVariable).findIndex(({ name }) => name.text === "self");
  if (selfAt >= 0) loads.push(...loads.splice(selfAt, 1));
  return { ...method, body: { ...body, statements: [...loads, ...body.statements] } };
}

function defineAnonClass(context: Context, node: syntax.ExprOf<"anonMethod">): ClassDef {
  const { program, outmost } = context;
  const { source } = outmost.decl;
  const { line, byteColumn } = source.position(node.method.name.start);
  let name = `${outmost.name}::anon_method::${line}::${byteColumn}`;
  // #line directives can give two anon methods one position.
  while (program.classes.has(name)) name += "0";
  const decl = { ...emptyClassDecl(source, node.method.name), fields: node.captures, methods: [withCapturesLoaded(node)] };
  const anon = program.define(name, decl, outmost.origin);
  anon.outmost = outmost;
  program.declare();
  return anon;
}

export function checkAnonMethod(context: Context, node: syntax.ExprOf<"anonMethod">): Expr {
  const anon = defineAnonClass(context, node);
  const at = node.start;
  const method = anon.methods.get("");
  if (method) checkBody(context.program, method, context);
  context.uses.instantiates.add(anon);
  const created: Expr = { kind: "new", type: typeOf(anon), at };
  if (node.captures.length === 0) return created;

  const steps: Statement[] = [];
  const object = localPlace(context.temporary("callback", created, steps), at);
  for (const { name, isVariable, value: written } of node.captures) {
    const valueNode = written ?? (isVariable ? ({ kind: "variable", name: `$${name.text}`, start: name.start, end: name.end } as const) : undefined);
    const field = anon.findField(name.text);
    if (!valueNode || !field) continue;
    const value = context.assignable(valueNode, checkExpr(context, valueNode), field.type, `the captured value of "${name.text}"`);
    steps.push(statement({ kind: "assign", type: field.type, target: { kind: "field", type: field.type, object, field, at }, value, at }));
  }
  return sequence(steps, object);
}
