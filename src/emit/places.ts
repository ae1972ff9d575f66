// Reading and assigning variables, fields and elements.
import type { FieldDef } from "../check/model";
import type { Expr, ExprOf, Place } from "../check/typed";
import { isLong, isObjectArray, type Type, widthOf } from "../check/types";
import { childrenOf } from "../check/walk";
import { numberPlaces, objectPlace, readElement, writeNumbers } from "./arrays";
import * as es from "./es";
import { emitForLocal, emitOwned, emitParts, emitValue, emitValues, isBorrowedFromHeap, isNeverUndef, toInt } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { placesOf, withKnownType } from "./locals";
import { emitTextVariableObject } from "./strings";
import { runtimeConstructor, slotFields, zeroOf } from "./unit-scope";

function fieldOf(fn: FunctionScope, object: es.Expression, field: FieldDef): es.Target {
  const slot = slotFields(field.owner).indexOf(field);
  return slot < 0 ? fn.member(object, `$${field.name}`) : es.index(fn.member(object, "longs"), slot);
}

function flagOf(fn: FunctionScope, object: es.Expression, field: FieldDef, flag: "exists" | "weak"): es.Target {
  return fn.member(object, `$${field.name}$${flag}`);
}

/** The runtime makes numeric objects without flags, and their fields always exist. */
export function tracksExistence(fn: Pick<FunctionScope, "facts">, field: FieldDef): boolean {
  return fn.facts.tracksExistence(field) && !runtimeConstructor(field.owner);
}

/** The expressions that a place is made from, in the order of evaluation. */
function operandsOf(place: Place): Expr[] {
  return place.kind === "component" ? operandsOf(place.whole as Place) : (childrenOf(place) as Expr[]);
}

/** What to read or assign, given the values of the operands. An element of plain numbers or objects has its own ways. */
function targetsOf(fn: FunctionScope, place: Place, operands: es.Expression[]): es.Target[] {
  switch (place.kind) {
    case "local":
      return placesOf(fn, place.local);
    case "classVar": {
      const property = es.member(fn.unit.classVars(place.variable.owner), place.variable.name);
      return [isLong(place.type) ? es.index(property, 0) : property];
    }
    case "field":
      return [fieldOf(fn, operands[0], place.field)];
    case "component":
      return [targetsOf(fn, place.whole as Place, operands)[place.index]];
    case "element":
      return numberPlaces(fn, place, operands[0], operands[1]);
    case "deref":
      return Array.from({ length: widthOf(place.type) }, (_, field) => es.index(operands[0], field));
    case "exceptionVar":
      return [es.member(fn.unit.runtime("state"), "error")];
  }
}

export function readPlace(fn: FunctionScope, place: Place): es.Expression[] {
  if (place.kind === "element") return readElement(fn, place);
  if (place.kind === "local" && fn.textVariables.has(place.local)) return [emitTextVariableObject(fn, place)];
  if (place.kind === "component") return [emitParts(fn, place.whole)[place.index]];
  return targetsOf(fn, place, emitValues(fn, operandsOf(place), widthOf(place.type) > 1));
}

function assignLocal(fn: FunctionScope, { target, value }: ExprOf<"assign">, root: ExprOf<"local">): es.Expression[] {
  const targets = targetsOf(fn, target, []);
  if (fn.isCounted(target.type)) {
    fn.replace({ variable: targets[0] as never, type: target.type }, emitOwned(fn, value), true);
  } else {
    const values = emitForLocal(fn, root.local, value);
    for (const [index, place] of targets.entries()) fn.add(es.assign(place, withKnownType(values[index], target.type)));
  }
  fn.assignedLocals.push(root.local);
  return targets;
}

/** Puts an object that comes with a count in a place, then releases what was there. */
function replaceCounted(fn: FunctionScope, place: es.Target, owned: es.Expression, type: Type, weak?: { object: es.Expression; field: FieldDef }): void {
  const isWeakenable = weak && fn.facts.counting.isWeakenable(weak.field);
  const old = fn.save(isWeakenable
    ? es.conditional(flagOf(fn, weak.object, weak.field, "weak"), fn.callRuntime("dropWeak", weak.object, es.string(`$${weak.field.name}`)), place)
    : place);
  fn.add(es.assign(place, owned));
  if (weak && tracksExistence(fn, weak.field)) fn.add(es.assign(flagOf(fn, weak.object, weak.field, "exists"), es.number(1)));
  fn.add(es.statement(fn.release(old, type)));
}

function assignCounted(fn: FunctionScope, { target, value }: ExprOf<"assign">): es.Expression[] {
  const operands = operandsOf(target);
  // A count can move straight in when nothing can throw on the way. Otherwise the value is held until the store is sure.
  const cannotFail = target.kind === "classVar" || (target.kind === "field" && target.object.kind === "local" && isNeverUndef(fn, target.object));
  const emitted = [fn.capture(() => [cannotFail ? emitOwned(fn, value) : emitValue(fn, value)])];
  emitted.push(...operands.map((operand) => fn.capture(() => emitParts(fn, operand))));
  if (emitted.slice(1).some(({ hasEffects }) => hasEffects) && isBorrowedFromHeap(fn, value)) {
    emitted[0].statements.push(...fn.capture(() => (emitted[0].result = [fn.hold(fn.retain(emitted[0].result[0], value.type), value.type)])).statements);
  }
  const [stored, ...atoms] = fn.inOrder([value, ...operands], emitted, true).flat();
  const place = target.kind === "element" ? objectPlace(fn, target, atoms[0], atoms[1], stored) : targetsOf(fn, target, atoms)[0];
  const weak = target.kind === "field" ? { object: atoms[0], field: target.field } : undefined;
  replaceCounted(fn, place, cannotFail ? stored : fn.retain(stored, target.type), target.type, weak);
  return [stored];
}

export function emitAssignment(fn: FunctionScope, expr: ExprOf<"assign">, needsValue: boolean): es.Expression[] {
  const { target, value } = expr;
  const root = target.kind === "component" ? target.whole : target;
  if (root.kind === "local") return assignLocal(fn, expr, root);
  fn.effects++;
  if (fn.isCounted(target.type) && target.kind !== "exceptionVar") return assignCounted(fn, expr);

  const operands = operandsOf(target);
  const isTracked = target.kind === "field" && tracksExistence(fn, target.field);
  // JavaScript evaluates the target first, which shows only if its operands do something.
  const isDirect = !needsValue && !isTracked && root.kind !== "element" && widthOf(target.type) === 1 && operands.every(({ kind }) => kind === "local");
  const all = emitValues(fn, [value, ...operands], !isDirect);
  const values = all.slice(0, widthOf(target.type));
  const atoms = all.slice(values.length);
  if (target.kind === "element" && isObjectArray(target.array.type)) fn.add(es.assign(objectPlace(fn, target, atoms[0], atoms[1], values[0]), values[0]));
  else if (target.kind === "element") writeNumbers(fn, target, atoms[0], atoms[1], values);
  else for (const [index, place] of targetsOf(fn, target, atoms).entries()) fn.add(es.assign(place, values[index]));
  if (isTracked) fn.add(es.assign(flagOf(fn, atoms[0], target.field, "exists"), es.number(1)));
  return values;
}

export function emitFieldState(fn: FunctionScope, { action, object: operand, field }: ExprOf<"fieldState">): es.Expression {
  const object = fn.atom(emitValue(fn, operand));
  const isTracked = tracksExistence(fn, field);
  const isWeakenable = fn.facts.counting.isWeakenable(field);
  if (action === "exists" && isTracked) return toInt(es.binary(flagOf(fn, object, field, "exists"), "===", es.number(1)));
  if (action === "isweak" && isWeakenable) return toInt(flagOf(fn, object, field, "weak"));
  if (action === "delete") {
    const zero = zeroOf(field.type);
    const place = fieldOf(fn, object, field);
    if (fn.isCounted(field.type)) replaceCounted(fn, place, zero, field.type, { object, field });
    else fn.add(es.assign(place, zero));
    if (isTracked) fn.add(es.assign(flagOf(fn, object, field, "exists"), es.number(0)));
  } else if (isWeakenable && action !== "exists") {
    fn.add(es.statement(fn.callRuntime(action as "weaken", object, es.string(`$${field.name}`))));
  } else {
    // Nothing is kept for this field, but the object must still be defined.
    fn.add(es.statement(fieldOf(fn, object, field)));
  }
  fn.effects++;
  return es.number(action === "exists" ? 1 : 0);
}
