// Variables, fields and elements: reading them, and every way of assigning to them.
import type * as syntax from "../syntax/ast";
import { placeOf } from "../syntax/diagnostic";
import type { Span } from "../syntax/source";
import { closestName } from "../syntax/suggest";
import { type Argument, callByName } from "./calls";
import type { Context } from "./context";
import { convertForCast, retype } from "./conversions";
import { TEXT } from "./expectations";
import { checkExpr, checkOperand, toInt } from "./expressions";
import { intConstant, invalid, localPlace, sequence, statement } from "./nodes";
import { applyBinary } from "./operators";
import { resolveClass } from "./resolve-type";
import type { Expr, ExprOf, Place, Statement } from "./typed";
import {
  BYTE, classOf, elementType, hasMethods, INT, INVALID, isArray, isClass, isInvalid, isNumeric, isObject, isString, isUndef, isVoid, typeName, typeOf, VOID,
} from "./types";

/** `$list->[$i]` or `$hash->{$key}`, which call `get` and `set`. */
interface Subscript {
  kind: "subscript";
  span: Span;
  invocant: Expr;
  key: Argument;
}

type Target = Expr | Subscript;

function checkVariable(context: Context, node: syntax.ExprOf<"variable">): Expr {
  const { name, start: at } = node;
  const local = context.findLocal(name);
  if (local) {
    local.uses = (local.uses ?? 0) + 1;
    local.escapes = (local.escapes ?? 0) + 1;
    return localPlace(local, at);
  }
  const split = name.lastIndexOf("::");
  const owner = split < 0 ? context.outmost : resolveClass(context.program, context.method.owner, { ...node, text: name.slice(1, split) });
  if (!owner) return invalid(at);
  const shortName = split < 0 ? name : `$${name.slice(split + 2)}`;
  const variable = owner.classVars.get(shortName);
  if (variable) {
    context.checkAccess(variable, "class variable", node);
    return { kind: "classVar", type: variable.type, variable, at };
  }
  if (split >= 0) return context.noSuchMember(owner, "class variable", { ...node, text: shortName }, [...owner.classVars.values()]);
  return context.error(node, `${name} is not declared`, helpForUndeclared(context, name));
}

function helpForUndeclared(context: Context, name: string): string[] {
  const outer = context.enclosing?.findLocal(name);
  if (outer) return [`help: an anon method sees only what it captures; write [${name} : ${typeName(outer.type)}] before "method"`];
  if (name === "$self") return ["note: a static method has no $self"];
  const candidates = [...context.visibleLocals(), ...context.outmost.classVars.values()];
  const close = closestName(name, candidates.map((candidate) => candidate.name));
  const meant = candidates.findLast((candidate) => candidate.name === close);
  return [meant ? `help: did you mean ${meant.name}? It is declared at ${placeOf(context.outmost.decl.source, meant.span)}` : `help: declare it with: my ${name}`];
}

export function fieldPlace(context: Context, objectSpan: Span, object: Expr, name: syntax.Name): Expr {
  const { type } = object;
  const at = name.start;
  const isMultiNumeric = type.basic.category === "mulnum" && !isArray(type);
  if (!isClass(type) && !isMultiNumeric) {
    return context.wrongType(objectSpan, object, `what has the field "${name.text}"`, "of a class or a multi-numeric type");
  }
  const owner = classOf(type);
  const field = owner.findField(name.text);
  if (!field) {
    const hint = owner.findMethod("get") && owner.findMethod("exists") ? `to look up a key, quote it: {"${name.text}"}` : undefined;
    return context.noSuchMember(owner, "field", name, owner.fields, hint ?? (owner.findMethod(name.text) && `call its method: ->${name.text}`));
  }
  if (!isMultiNumeric) {
    context.checkAccess(field, "field", name);
    return { kind: "field", type: field.type, object, field, at };
  }
  const whole: Expr = type.ref ? { kind: "deref", type: typeOf(owner), ref: object, at } : object;
  return { kind: "component", type: field.type, whole, index: owner.fields.indexOf(field), at };
}

function elementTarget(context: Context, span: Span, array: Expr, index: Argument): Target {
  const { type } = array;
  if (hasMethods(type)) return { kind: "subscript", span, invocant: array, key: index };
  if (!isArray(type) && !isString(type)) return context.wrongType(span, array, "what is indexed", "an array, a string or a list");
  const position = toInt(context, index.span, index.value, "an index");
  return { kind: "element", type: isString(type) ? BYTE : elementType(type), array, index: position, at: index.span.start };
}

/** `list->[index]`, from operands that are already checked. */
export function indexInto(context: Context, span: Span, list: Expr, index: Expr): Expr {
  return read(context, elementTarget(context, span, list, { span, value: index }));
}

function checkTarget(context: Context, node: syntax.Expr): Target {
  switch (node.kind) {
    case "cast":
      return retype(checkExpr(context, node), context.resolveType(node.type));
    case "variable":
      return checkVariable(context, node);
    case "field":
      return fieldPlace(context, node.object, checkExpr(context, node.object), node.name);
    case "element":
      return elementTarget(context, node.array, checkExpr(context, node.array), { span: node.index, value: checkExpr(context, node.index) });
    case "hashValue": {
      const invocant = checkOperand(context, node.hash, "what is looked up by a key", [hasMethods, "an object with get and set, such as a Hash"]);
      const key = checkOperand(context, node.key, "a key", TEXT);
      return isInvalid(invocant.type) ? invocant : { kind: "subscript", span: node.hash, invocant, key: { span: node.key, value: key } };
    }
    default: {
      if (node.kind !== "unary" || node.operator !== "$") return checkExpr(context, node);
      const ref = checkOperand(context, node.operand, "what is dereferenced", [(type) => type.ref === true, "a reference"]);
      return isInvalid(ref.type) ? ref : { kind: "deref", type: typeOf(ref.type.basic), ref, at: node.start };
    }
  }
}

function read(context: Context, target: Target): Expr {
  if (target.kind === "subscript") return callByName(context, target.span, target.invocant, "get", [target.key]);
  if (target.kind === "field") context.fieldsRead.add(target.field);
  return target;
}

export function checkRead(context: Context, node: syntax.Expr): Expr {
  const target = checkTarget(context, node);
  if (target.kind === "element") context.notePeek(target.array);
  return read(context, target);
}

const PLACE_KINDS = new Set<string>(["local", "classVar", "field", "component", "element", "deref", "exceptionVar"]);

function isAssignable(target: Expr): target is Place {
  return target.kind === "component" ? isAssignable(target.whole) : PLACE_KINDS.has(target.kind);
}

function write(context: Context, node: syntax.Expr, target: Target, value: Argument, needsValue: boolean): Expr {
  if (target.kind === "subscript") {
    const steps: Statement[] = [];
    const stored = needsValue ? context.stabilize("value", value.value, steps) : value.value;
    const call = callByName(context, target.span, target.invocant, "set", [target.key, { span: value.span, value: stored }]);
    return needsValue ? sequence([...steps, statement(call)], stored) : call;
  }
  if (isInvalid(target.type)) return target;
  if (!isAssignable(target)) return context.error(node, "only a variable, a field, an element or a dereference can be assigned to");
  if (target.kind === "element" && isString(target.array.type) && !target.array.type.mutable) {
    return context.error(node, "only a mutable string can be changed, but this is string", ["help: cast it with (mutable string), after copy if it is a literal"]);
  }
  const root = target.kind === "component" ? target.whole : target;
  if (root.kind === "local") {
    root.local.reassigned = true;
    context.localWrites++;
  } else if (isObject(root.type)) {
    context.uses.overwrites.push(root.type);
  }
  if (target.kind === "field") context.fieldsWritten.add(target.field);
  const converted = context.assignable(value.span, value.value, target.type, "the assigned value");
  return { kind: "assign", type: target.type, target, value: converted, at: target.at };
}

/** The same target, with its operands evaluated by `steps`, so that it can be both read and written. */
function stabilizeTarget(context: Context, target: Target, steps: Statement[], localsChange = false): Target {
  const stable = (name: string, value: Expr): Expr => context.stabilize(name, value, steps, localsChange);
  switch (target.kind) {
    case "subscript":
      return { ...target, invocant: stable("list", target.invocant), key: { span: target.key.span, value: stable("key", target.key.value) } };
    case "field":
      return { ...target, object: stable("object", target.object) };
    case "element":
      return { ...target, array: stable("array", target.array), index: stable("index", target.index) };
    case "component":
      return { ...target, whole: stabilizeTarget(context, target.whole, steps, localsChange) as Expr };
    case "deref":
      return { ...target, ref: stable("ref", target.ref) };
    default:
      return target;
  }
}

/** `my $name = value`. The value has been checked already, so it cannot see the new variable. */
export function declareWith(context: Context, node: syntax.ExprOf<"my">, value: Expr, valueSpan: Span): Expr {
  let type = node.type ? context.resolveType(node.type) : value.type;
  if (isVoid(type) || isUndef(type)) {
    const reason = isVoid(type) ? "this method is void, so it gives no value to assign" : `the type of ${node.name.text} cannot be told from undef`;
    context.error(valueSpan, reason, isVoid(type) ? [] : [`help: write my ${node.name.text} : TYPE`]);
    type = INVALID;
  }
  const converted = context.assignable(valueSpan, value, type, `the value of ${node.name.text}`);
  return { kind: "declare", type, local: context.declareLocal(node.name, type), value: converted, at: node.start };
}

export function checkDeclaration(context: Context, node: syntax.ExprOf<"my">): Expr {
  const name = node.name.text;
  if (!node.type) context.error(node.name, `${name} needs a type or a value`, [`help: write my ${name} : TYPE, or my ${name} = VALUE`]);
  const type = node.type ? context.resolveType(node.type) : INVALID;
  return { kind: "declare", type, local: context.declareLocal(node.name, type), at: node.start };
}

/** Stores `old OPERATOR right` in the target. A number is cast back to the target's type. */
function update(context: Context, node: syntax.ExprOf<"assign">, target: Target, old: Expr, right: Expr, needsValue: boolean): Expr {
  const binary = { operator: node.operator as syntax.BinaryOperator, operatorSpan: node, left: node.target, right: node.value };
  const result = applyBinary(context, binary, old, right);
  const narrowed = isNumeric(old.type) && isNumeric(result.type) && old.type.basic !== result.type.basic;
  const value = narrowed ? (convertForCast(context.program, result, old.type) as Expr) : result;
  const written = write(context, node.target, target, { span: node, value }, needsValue);
  // Unlike that of `=`, this value is not a bare local.
  return needsValue ? retype(written, written.type) : written;
}

export function checkAssignment(context: Context, node: syntax.ExprOf<"assign">, needsValue: boolean): Expr {
  if (!node.operator) {
    const value = checkExpr(context, node.value);
    if (node.target.kind === "my") return declareWith(context, node.target, value, node.value);
    return write(context, node.target, checkTarget(context, node.target), { span: node.value, value }, needsValue);
  }
  const steps: Statement[] = [];
  const written = checkTarget(context, node.target);
  const { localWrites } = context;
  const right = checkExpr(context, node.value);
  const target = stabilizeTarget(context, written, steps, context.localWrites > localWrites);
  // The old value is read before the right side runs, even from a bare local.
  const old = read(context, target);
  return sequence(steps, update(context, node, target, retype(old, old.type), right, needsValue));
}

export function checkIncrement(context: Context, node: syntax.ExprOf<"increment">, needsValue: boolean): Expr {
  const steps: Statement[] = [];
  const target = stabilizeTarget(context, checkTarget(context, node.target), steps);
  let old = read(context, target);
  if (!isNumeric(old.type)) return context.wrongType(node.target, old, `the operand of ${node.operator.repeat(2)}`, "a number");
  const keepsOld = needsValue && !node.prefix;
  if (keepsOld) old = localPlace(context.temporary("old", old, steps), node.start);
  const assignment = { ...node, kind: "assign", value: node } as const;
  const updated = update(context, assignment, target, old, intConstant(1, node.start), needsValue && node.prefix);
  return keepsOld ? sequence([...steps, statement(updated)], old) : sequence(steps, updated);
}

export function checkFieldState(context: Context, action: ExprOf<"fieldState">["action"], node: syntax.Expr): Expr {
  const target = checkTarget(context, node);
  if (target.kind !== "field") {
    if (target.kind !== "subscript" && isInvalid(target.type)) return target;
    const notes = target.kind === "subscript" ? [`help: for a key of a Hash, call its method: ->${action}(KEY)`] : [];
    return context.error(node, `the operand of ${action} must be a field of an object`, notes);
  }
  const { object, field, at } = target;
  if (action.includes("weak") && !isObject(field.type)) return context.wrongType(node, target, `the field of ${action}`, "an object");
  if (action === "weaken") context.uses.weakens.add(field);
  if (action === "weaken" || action === "delete") context.uses.overwrites.push(field.type);
  if (action === "exists") context.uses.testsExistence.add(field);
  return { kind: "fieldState", type: action === "isweak" || action === "exists" ? INT : VOID, action, object, field, at };
}
