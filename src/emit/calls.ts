// Method calls. A call whose target is known is a plain function call; any other finds `m$name` on the invocant.
// Inside a generator form, a call that can block is a `yield*` of the callee's generator form.
import type { Callee } from "../analysis/call-graph";
import { callsBack } from "../analysis/reachability";
import { traitsOf } from "../analysis/traits";
import { hasCode, type MethodDef } from "../check/model";
import type { Expr, ExprOf } from "../check/typed";
import { isMulnum, isVoid, numericName, sameType, type Type, widthOf } from "../check/types";
import { isSubstring, textArgumentOf } from "./bare-text";
import { emitDraftedPush, isDraftedPush } from "./drafts";
import * as es from "./es";
import { emitEffect, emitParts, isBorrowedFromHeap, isNeverUndef } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { emitWithBareKey, hasBareKey } from "./hash-keys";
import { emitInlined, isInlined } from "./inline";
import { emitText, isText, newString } from "./strings";

type Call = ExprOf<"call">;

/** Where the fields of a multi-numeric result are passed. */
export function resultPlaces(fn: FunctionScope, type: Type): es.Target[] {
  const name = numericName(type);
  const results = fn.unit.runtime(name === "long" ? "longResults" : name === "float" || name === "double" ? "floatResults" : "intResults");
  return Array.from({ length: widthOf(type) }, (_, field) => es.index(results, field));
}

/** The field access that a call of a generated accessor amounts to. */
function inlineAccessor(fn: FunctionScope, call: Call): Expr | undefined {
  const target = fn.facts.reachability.directTarget(call);
  if (!target?.accessor || fn.facts.reachability.defensive.has(target)) return undefined;
  const { field, role } = target.accessor;
  const [object, value] = call.args;
  const place = { kind: "field", type: field.type, object, field, at: call.at } as const;
  if (role === "get") return place;
  // An assignment evaluates its value before its object, which is the same only for a bare local.
  if (object.kind !== "local" || !isVoid(call.type)) return undefined;
  const narrowed: Expr = sameType(value.type, field.type) || field.type.basic.category !== "numeric" ? value : { kind: "convert", type: field.type, operand: value, at: call.at };
  return { kind: "assign", type: field.type, target: place, value: narrowed, at: call.at };
}

/** Whether the result comes with a count that the caller takes over. */
export function returnsCount(fn: FunctionScope, call: Call): boolean {
  return fn.isCounted(call.type) && !inlineAccessor(fn, call);
}

/** The caller keeps its arguments alive, which takes a count only if something can overwrite where they came from. */
function emitArguments(fn: FunctionScope, call: Call, callee: Callee): es.Expression[] {
  const { args } = call;
  const textArgument = textArgumentOf(fn.facts, call);
  const emitted = args.map((arg) => fn.capture(() => (arg === textArgument && isText(fn, arg) ? [emitText(fn, arg)] : emitParts(fn, arg))));
  const lastWithEffects = emitted.findLastIndex(({ hasEffects }) => hasEffects);
  const mayDrop = fn.facts.dropping.has(callee) || fn.facts.reachability.isExtensible;
  for (const [index, arg] of args.entries()) {
    if (!(mayDrop || index < lastWithEffects) || !isBorrowedFromHeap(fn, arg)) continue;
    const held = fn.capture(() => [fn.hold(fn.retain(emitted[index].result[0], arg.type), arg.type)]);
    emitted[index] = { ...emitted[index], result: held.result, statements: [...emitted[index].statements, ...held.statements] };
  }
  // An undef invocant is found only after the arguments have run.
  return fn.inOrder(args, emitted, lastWithEffects > 0 && !isKnownInvocant(fn, callee, args[0])).flat();
}

function isKnownInvocant(fn: FunctionScope, callee: Callee, first: Expr): boolean {
  return ("isStatic" in callee && callee.isStatic) || isNeverUndef(fn, first);
}

export function definedInvocant(fn: FunctionScope, { args, method }: Call, invocant: es.Expression): es.Expression {
  return isNeverUndef(fn, args[0]) ? invocant : es.logical(invocant, "??", fn.callRuntime("undefInvocant", es.string(method.name)));
}

/** Another method of the library class that a call goes to. */
export function helperOf(fn: FunctionScope, call: Call, name: string): MethodDef {
  return (fn.facts.reachability.directTarget(call) as MethodDef).owner.methods.get(name) as MethodDef;
}

/** `while ((yield)?.());` The scheduler resumes with nothing, or with a function that takes the stack and asks to stay suspended. */
function parking(): es.Statement {
  const resumption: es.Expression = { type: "YieldExpression", argument: null, delegate: false };
  const test: es.Expression = { type: "ChainExpression", expression: { type: "CallExpression", callee: resumption, arguments: [], optional: true } };
  return { type: "WhileStatement", test, body: es.block([]) };
}

/** A call, in a generator form, of a native method that parks. Like any native's, its result comes without a count. */
export function emitParkingCall(fn: FunctionScope, target: MethodDef, values: es.Expression[]): es.Expression {
  const args = values.map((value) => fn.atom(value));
  const step = (suffix: string): es.Expression => es.call(fn.located(fn.unit.native(target, suffix)), args);
  fn.add(traitsOf(target).includes("mayPark") ? es.ifThen(step("$start"), parking()) : parking());
  return isVoid(target.returnType) ? es.NULL : step("$finish");
}

/** A plain native helper of the library is called without the method around it, which would only add a line to traces. */
function needsNoFrame(fn: FunctionScope, call: Call, target: MethodDef): boolean {
  const { isNative, isStatic, access, owner, parameters, returnType } = target;
  return isNative && isStatic && access === "private" && owner.origin.library === true && call.args.length === parameters.length
    && !fn.isCounted(returnType) && !callsBack(target) && traitsOf(target).length === 0 && fn.unit.defines(owner);
}

export function emitDirectCall(fn: FunctionScope, call: Call, target: MethodDef, wantsDraft = false): es.Expression {
  const args = emitArguments(fn, call, target);
  const name = es.string(target.name);
  if (!target.isStatic) args[0] = definedInvocant(fn, call, args[0]);
  if (!hasCode(target)) return fn.callRuntime("missingMethod", args[0], name);
  if (wantsDraft) return es.call(fn.located(fn.unit.draftForm(target)), args);
  if (needsNoFrame(fn, call, target)) return es.call(fn.located(fn.unit.native(target, "")), args);
  if (!fn.isGenerator || !fn.facts.blocking.has(target)) return es.call(fn.located(fn.unit.method(target)), args);
  if (!traitsOf(target).includes("parks")) return es.yieldFrom(es.call(fn.located(fn.unit.method(target, true)), args));
  const result = emitParkingCall(fn, target, args);
  return fn.isCounted(target.returnType) ? fn.retain(result, target.returnType) : result;
}

function emitVirtualCall(fn: FunctionScope, call: Call): es.Expression {
  const { reachability, blocking } = fn.facts;
  const { name, isRequired, owner } = call.method;
  const dispatch = reachability.dispatchOf(call.through ?? owner, call.method);
  const mayBlock = fn.isGenerator && (blocking.has(dispatch) || reachability.isOpen);
  const values = emitArguments(fn, call, dispatch);
  const args = mayBlock || !es.isAtom(values[0]) ? values.map((value, index) => (mayBlock || index === 0 ? fn.atom(value) : value)) : values;
  const [self] = args;
  const mayBeMissing = owner.category === "interface" && !isRequired;
  const method = fn.member(self, `m$${name}`);
  const plain = es.call(mayBeMissing ? es.logical(method, "??", fn.callRuntime("missingMethod", self, es.string(name))) : method, args);
  if (!mayBlock) return plain;
  const generator = fn.member(self, `g$${name}`);
  return es.conditional(es.binary(generator, "===", es.UNDEFINED), plain, es.yieldFrom(es.call(generator, args)));
}

export function emitCall(fn: FunctionScope, call: Call): es.Expression[] {
  if (isInlined(fn, call)) return emitInlined(fn, call);
  if (isSubstring(fn.facts, call)) return [newString(fn, emitText(fn, call))];
  if (hasBareKey(fn, call)) return [emitWithBareKey(fn, call)];
  if (isDraftedPush(fn, call)) return [emitDraftedPush(fn, call)];
  const inlined = inlineAccessor(fn, call);
  if (inlined && inlined.kind !== "assign") return emitParts(fn, inlined);
  if (inlined) {
    emitEffect(fn, inlined);
    return [es.NULL];
  }
  const target = fn.facts.reachability.directTarget(call);
  const result = target ? emitDirectCall(fn, call, target) : emitVirtualCall(fn, call);
  fn.effects++;
  fn.calls++;
  if (!isMulnum(call.type)) return [result];
  fn.add(es.statement(result));
  return resultPlaces(fn, call.type).map((place) => fn.save(place));
}
