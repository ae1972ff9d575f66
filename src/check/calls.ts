// Method calls: finding the method, passing the arguments, and typing the result.
import type * as syntax from "../syntax/ast";
import { placeOf } from "../syntax/diagnostic";
import type { Span } from "../syntax/source";
import type { Context } from "./context";
import { convertForCast } from "./conversions";
import { checkExpr } from "./expressions";
import { absoluteName, type ClassDef, type MethodDef } from "./model";
import { intConstant, invalid, operation } from "./nodes";
import { faultOfType, resolveClass } from "./resolve-type";
import type { Expr } from "./typed";
import { arrayOf, classOf, hasMethods, isAnyObject, isInvalid, isString, OBJECT, OBJECT_ARRAY, sameType, type Type, typeName, typeOf } from "./types";

export interface Argument {
  span: Span;
  value: Expr;
}

function checkArguments(context: Context, nodes: syntax.Expr[]): Argument[] {
  return nodes.map((span) => ({ span, value: checkExpr(context, span) }));
}

function methodsOf(owner: ClassDef, isStatic: boolean): MethodDef[] {
  return (isStatic ? [owner] : owner.lineage()).flatMap(({ methods }) => [...methods.values()]).filter((method) => method.isStatic === isStatic);
}

function declarationNote(method: MethodDef): string {
  const parameters = method.parameters.map(({ name, type, defaultValue }) =>
    `${name} : ${type.varargs ? "object..." : typeName(type)}${defaultValue === undefined ? "" : ` = ${defaultValue ?? "undef"}`}`);
  return `note: it takes (${parameters.join(", ")}), and is declared at ${placeOf(method.owner.decl.source, method.span)}`;
}

function passArguments(context: Context, span: Span, method: MethodDef, given: Argument[]): Expr[] {
  const { parameters } = method;
  const variadic = parameters.at(-1)?.type.varargs === true;
  const fixed = variadic ? parameters.slice(0, -1) : parameters;
  const least = fixed.filter(({ defaultValue }) => defaultValue === undefined).length;
  if (given.length < least || (!variadic && given.length > fixed.length)) {
    const wanted = given.length < least ? least : fixed.length;
    const bound = least === fixed.length && !variadic ? "" : given.length < least ? "at least " : "at most ";
    const message = `${absoluteName(method)} takes ${bound}${wanted} argument${wanted === 1 ? "" : "s"}, but is given ${given.length}`;
    context.error(given[fixed.length]?.span ?? span, message, [declarationNote(method)]);
    return [];
  }
  const pass = ({ span, value }: Argument, type: Type, name: string): Expr =>
    context.assignable(span, value, type, `the argument ${name} of ${absoluteName(method)}`);
  const args = given.slice(0, fixed.length).map((argument, index) => pass(argument, fixed[index].type, fixed[index].name));
  if (!variadic || given.length < fixed.length) return args;
  const rest = given.slice(fixed.length);
  if (rest.length === 1 && rest[0].value.type.varargs) return [...args, rest[0].value];
  const items = rest.map((argument) => pass(argument, OBJECT, parameters[fixed.length].name));
  return [...args, { kind: "arrayLiteral", type: OBJECT_ARRAY, items, at: span.start }];
}

/** The type that `element`, or a union mapped by the first union parameter, stands for in this call. */
function specializedResult(method: MethodDef, invocant: Expr | undefined, given: Argument[]): Type | undefined {
  const { returnType, parameters } = method;
  const of = invocant?.type.of;
  if (returnType.isElement && of) return returnType.dimension === 0 ? of : arrayOf(of);
  const position = parameters.findIndex(({ type }) => type.union);
  const argument = given[position];
  if (!returnType.union || !argument) return undefined;
  return returnType.union[parameters[position].type.union?.findIndex((member) => sameType(member, argument.value.type)) ?? -1];
}

/** Whether a call may format with `%p`. The library's own calls only pass a caller's format on. */
function mayFormatAddress(context: Context, method: MethodDef, args: Expr[]): boolean {
  if (!method.name.endsWith("printf") || context.outmost.origin.library) return false;
  const format = args.find(({ type }) => isString(type));
  return format?.kind !== "string" || /%[^%a-z]*l*p/.test(format.text);
}

function buildCall(context: Context, span: Span, method: MethodDef, given: Argument[], invocant?: Expr, through?: ClassDef): Expr {
  const at = span.start;
  context.checkAccess(method, "method", span);
  const args = passArguments(context, span, method, given);
  if (method.enumValue !== undefined) return intConstant(method.enumValue, at);
  if (method.owner.name === "Bool" && (method.name === "TRUE" || method.name === "FALSE")) {
    return operation(method.name === "TRUE" ? "true" : "false", method.returnType, [], at);
  }
  context.uses.calls.push({ method, through });
  if (mayFormatAddress(context, method, args)) context.noteIdentity(OBJECT);
  const type = { ...method.returnType, isElement: undefined, varargs: undefined };
  const call: Expr = { kind: "call", type, method, through, args: invocant ? [invocant, ...args] : args, at };
  const specialized = specializedResult(method, invocant, given);
  if (!specialized || faultOfType(specialized)) return call;
  return convertForCast(context.program, call, specialized) ?? call;
}

export function checkClassCall(context: Context, node: syntax.ExprOf<"classCall">): Expr {
  const { className, method: name } = node;
  const given = checkArguments(context, node.args);
  const resolvedName = className && { ...className, text: context.outmost.aliases.get(className.text) ?? className.text };
  const owner = resolvedName ? resolveClass(context.program, context.method.owner, resolvedName) : context.outmost;
  if (!owner) return invalid(node.start);
  const method = owner.methods.get(name.text);
  if (method?.isStatic) return buildCall(context, name, method, given);
  if (method) return context.error(name, `${absoluteName(method)} is an instance method`, [`help: call it on an object, as in $self->${name.text}`]);
  const inherited = owner.findMethod(name.text);
  const hint = inherited?.isStatic ? `class methods are not inherited; call ${inherited.owner.name}->${name.text}` : undefined;
  return context.noSuchMember(owner, "class method", name, methodsOf(owner, true), hint);
}

function findInstanceMethod(context: Context, owner: ClassDef, name: syntax.Name): MethodDef | undefined {
  const method = owner.findMethod(name.text);
  if (method && !method.isStatic) return method;
  if (method) context.error(name, `${absoluteName(method)} is a class method`, [`help: call it as ${method.owner.name}->${name.text}`]);
  else {
    const hint = owner.findField(name.text) && `read the field as ->{${name.text}}, or give it a getter with ro`;
    context.noSuchMember(owner, "method", name, methodsOf(owner, false), hint);
  }
  return undefined;
}

function callVirtual(context: Context, invocantSpan: Span, invocant: Expr, name: syntax.Name, given: Argument[]): Expr {
  const { type } = invocant;
  if (!hasMethods(type) && !(isString(type) && name.text === "to_string")) {
    const notes = isAnyObject(type) ? ["help: cast it to its class first, as in ((Class)$object)->method"] : [];
    return context.wrongType(invocantSpan, invocant, `the invocant of "${name.text}"`, "of a class or an interface", notes);
  }
  const through = isString(type) ? context.program.defaultClass("Stringable") : classOf(type);
  const method = findInstanceMethod(context, through, name);
  return method ? buildCall(context, name, method, given, invocant, through) : invalid(name.start);
}

/** A call that the syntax implies, such as the `get` of `$list->[0]`. */
export function callByName(context: Context, span: Span, invocant: Expr, name: string, given: Argument[]): Expr {
  return callVirtual(context, span, invocant, { start: span.start, end: span.end, text: name }, given);
}

export function checkInstanceCall(context: Context, node: syntax.ExprOf<"instanceCall">): Expr {
  const invocant = checkExpr(context, node.invocant);
  const given = checkArguments(context, node.args);
  const split = node.method.text.lastIndexOf("::");
  if (split < 0) return callVirtual(context, node.invocant, invocant, node.method, given);

  const className = { ...node.method, text: node.method.text.slice(0, split) };
  const isSuper = className.text === "SUPER";
  const owner = isSuper ? context.outmost.parent : resolveClass(context.program, context.method.owner, className);
  if (isSuper && !owner) return context.error(node.method, `${context.outmost.name} has no parent class`);
  const method = owner && findInstanceMethod(context, owner, { ...node.method, text: node.method.text.slice(split + 2) });
  if (!owner || !method || isInvalid(invocant.type)) return invalid(node.start);
  const self = context.assignable(node.invocant, invocant, typeOf(owner), "the invocant");
  return buildCall(context, node.method, method, given, self);
}
