// One method as one JavaScript function. It takes the invocant first, and each field of a multi-numeric value separately.
import type * as ES from "estree";
import { traitsOf } from "../analysis/traits";
import { absoluteName, type Local, type MethodDef, type ParameterDef } from "../check/model";
import { isAnyObject, isObject, isVoid, OBJECT_ARRAY, typeOf } from "../check/types";
import { emitParkingCall } from "./calls";
import { DRAFT_START, draftTop } from "./drafts";
import * as es from "./es";
import { type Form, FunctionScope } from "./function-scope";
import { declareLocal, isInSlots, nameFor, partNames, usesLongFrame, withKnownType } from "./locals";
import { withOrigin } from "./print";
import { emitBlock, emitReturn } from "./statements";
import { newLongs, type UnitScope, zeroOf } from "./unit-scope";

/** What a missing argument becomes. JavaScript applies it in the method that runs, as SPVM does. */
function defaultOf(fn: FunctionScope, parameter: ParameterDef | undefined): es.Expression | undefined {
  if (!parameter) return undefined;
  const { type, defaultValue } = parameter;
  if (type.varargs) return fn.callRuntime("newObjectArray", fn.unit.type(OBJECT_ARRAY), es.number(0));
  if (defaultValue !== undefined && defaultValue !== null) return es.number(defaultValue);
  return defaultValue === null || fn.facts.reachability.defensive.has(fn.method) ? zeroOf(type) : undefined;
}

function declareParameters(fn: FunctionScope, locals: Local[]): ES.Pattern[] {
  const { method } = fn;
  return locals.flatMap((local, index) => {
    const parameter: ParameterDef | undefined = method.parameters[method.isStatic ? index : index - 1];
    const { type } = local;
    const isCounted = fn.isCounted(type) && local.reassigned;
    const moves = isCounted || local.referenced || isInSlots(local);
    const variables = partNames(moves ? fn.freshName("argument") : nameFor(fn, local), type).map(es.id);
    if (parameter && fn.facts.reachability.defensive.has(method) && isObject(type) && !isAnyObject(type)) {
      fn.add(es.statement(fn.callRuntime("checkArgument", variables[0], fn.unit.type(type), es.string(parameter.name), es.string(absoluteName(method)))));
    }
    if (moves) declareLocal(fn, local, isCounted ? [fn.retain(variables[0], type)] : variables);
    else fn.places.set(local, variables);
    if (!moves && local.reassigned && !isObject(type) && !type.ref) for (const variable of variables) fn.add(es.assign(variable, withKnownType(variable, type)));
    if (!parameter && !local.reassigned) fn.neverUndef.add(local);
    return variables.map((variable) => es.withDefault(variable, defaultOf(fn, parameter)));
  });
}

function emitInitGuard(fn: FunctionScope): void {
  const initialized = es.member(fn.unit.type(typeOf(fn.method.owner)), "initialized");
  fn.add(es.ifThen(initialized, es.returning()));
  fn.add(es.assign(initialized, es.TRUE));
}

/** Native code returns an object without a count, so the count that a caller expects is added here. */
function emitNativeCall(fn: FunctionScope, locals: Local[]): void {
  const { method, unit, isGenerator } = fn;
  const args = locals.flatMap((local) => fn.places.get(local) ?? []);
  // C can ask how many arguments its caller gave.
  if (fn.facts.reachability.inC.has(method.owner)) args.push(es.member(es.id("arguments"), "length"));
  const call = (suffix: string): es.Expression => es.call(fn.located(unit.native(method, suffix)), args);
  const suspending = (): es.Expression => (traitsOf(method).includes("parks") ? emitParkingCall(fn, method, args) : es.yieldFrom(call("$generator")));
  const result = isGenerator ? suspending() : call("");
  if (isVoid(method.returnType)) fn.add(es.statement(result));
  else fn.add(es.returning(fn.isCounted(method.returnType) ? fn.retain(result, method.returnType) : result));
}

function nativeParameters({ isStatic, owner, parameters, span }: MethodDef): Local[] {
  return [...(isStatic ? [] : [{ name: "$self", type: typeOf(owner), span }]), ...parameters]
    .map(({ name, type, span }) => ({ name, type, span, reassigned: false, referenced: false }));
}

/** V8's interpreter gives a word to each variable and twice to each argument, and needs about this many more. */
const FRAME_OVERHEAD_WORDS = 8;
/** With more words than this, 5,000 frames do not fit in the stack that Node starts with. */
const MOST_SMALL_FRAME_WORDS = 22;

/** Wraps a body in what gives back its counts, its long slots, its draft and its share of the stack, however it ends. */
function withCleanup(fn: FunctionScope, body: es.Statement[], argumentCount: number): es.Statement[] {
  const hasFrame = fn.longSlots > 0 && usesLongFrame(fn);
  const setup: es.Statement[] = fn.holders.map(({ variable }) => es.declare("let", variable, es.NULL));
  const cleanup = fn.holders.map(({ variable, type }) => es.statement(fn.release(variable, type)));
  if (fn.usesErrorId) setup.push(es.declare("let", fn.errorId(), es.number(0)));
  if (hasFrame) {
    setup.push(es.declare("const", es.id("frame"), fn.callRuntime("enterLongFrame", es.number(fn.longSlots))));
    cleanup.unshift(es.assign(es.member(fn.unit.runtime("longFrames"), "top"), es.id("frame")));
  } else if (fn.longSlots > 0) {
    setup.push(es.declare("const", es.id("longs"), newLongs(fn.longSlots)));
  }
  if (fn.isDraftForm) {
    setup.push(es.declare("const", DRAFT_START, draftTop(fn)));
    cleanup.push(es.assign(draftTop(fn), DRAFT_START));
  }
  const frameWords = FRAME_OVERHEAD_WORDS + argumentCount + fn.nameCount + (cleanup.length > 0 ? 4 : 0);
  // A generator gets its stack back at each suspension, so the count would drift; that only makes the runtime ask early.
  if (frameWords > MOST_SMALL_FRAME_WORDS && fn.facts.recursive.has(fn.method)) {
    const bytes = es.number(frameWords * 8);
    const used = es.member(fn.unit.runtime("recursion"), "bytes");
    setup.unshift(es.statement(fn.callRuntime("enterRecursion", bytes)));
    cleanup.unshift(es.assign(used, es.binary(used, "-", bytes)));
  }
  return cleanup.length > 0 ? [...setup, es.tryFinally(body, cleanup)] : [...setup, ...body];
}

/** The generator of a body that is just `return yield* call(...)`. Returning that instead saves a level, and costs a line in traces. */
function forwardedGenerator([only, ...rest]: es.Statement[]): es.Expression | undefined {
  const result = rest.length === 0 && only?.type === "ReturnStatement" ? only.argument : undefined;
  const call = result?.type === "YieldExpression" && result.delegate ? result.argument : undefined;
  return call?.type === "CallExpression" && call.arguments.every((arg) => es.isAtom(arg as es.Expression)) ? call : undefined;
}

export function emitMethod(unit: UnitScope, method: MethodDef, form: Form): es.Statement {
  const fn = new FunctionScope(unit, method, form);
  const locals = method.body?.parameters ?? nativeParameters(method);
  fn.blocks.push({ holders: [], hoisted: [] });
  if (method.name === "INIT") emitInitGuard(fn);
  const parameters = declareParameters(fn, locals);
  if (method.body) fn.addAll(emitBlock(fn, method.body.block, false));
  else emitNativeCall(fn, locals);
  const needsResult = !isVoid(method.returnType) || unit.facts.reachability.defensive.has(method);
  if (needsResult && !es.endsAbruptly(fn.statements)) {
    // The blocks have ended, but a multi-numeric result must still come after their destructors.
    fn.blocks[0].holders = fn.holders;
    emitReturn(fn, {});
  }
  const name = fn.isDraftForm ? unit.draftForm(method) : unit.method(method, fn.isGenerator);
  const body = withCleanup(fn, fn.statements, parameters.length);
  const forwarded = method.owner.origin.library ? forwardedGenerator(body) : undefined;
  const code = forwarded ? es.fn(parameters, [{ ...body[0], ...es.returning(forwarded) }]) : es.fn(parameters, body, fn.isGenerator);
  return withOrigin(es.declare("const", name, code), fn.origin);
}
