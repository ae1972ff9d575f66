// Where each kind of local variable lives.
//
//   plain                    let $x
//   multi-numeric            let $z$re, $z$im
//   long, assigned again     a BigInt64Array slot, since V8 allocates a BigInt that is carried round a loop
//   a string as bare text    let $s, and $s$flags if it needs them
//   a part of a text         let $s, $s$start, $s$length, and $s$entry for what it last found in a hash
//   referenced               const $x = [0], which is also the reference
//   counted                  declared at the top of the function, and released when its block ends
import type * as ES from "estree";
import type { Local } from "../check/model";
import { classOf, isMulnum, isNumeric, numericName, type Type } from "../check/types";
import * as es from "./es";
import type { FunctionScope } from "./function-scope";
import { newLongs, zeroOf } from "./unit-scope";

export function holdsLongs(type: Type): boolean {
  return (isNumeric(type) || isMulnum(type)) && numericName(type) === "long";
}

export function partNames(name: string, type: Type): string[] {
  return isMulnum(type) ? classOf(type).fields.map((field) => `${name}$${field.name}`) : [name];
}

export function nameFor(fn: FunctionScope, local: Local): string {
  return fn.freshName(local.name.replace("^", "_"));
}

export function isInSlots(local: Local): boolean {
  return holdsLongs(local.type) && (local.reassigned || local.referenced);
}

/** A plain method that can run inside itself takes a frame, a generator owns its slots, and the rest have fixed ones. */
export function usesLongFrame(fn: FunctionScope): boolean {
  return !fn.isGenerator && fn.facts.reentrant.has(fn.method);
}

function newLongSlot(fn: FunctionScope, name: string): es.Target {
  const isFixed = !fn.isGenerator && !usesLongFrame(fn);
  const value = isFixed ? fn.unit.longSlots++ : fn.longSlots++;
  const slot: es.Expression = { type: "Literal", value, raw: `${value} /* ${name} */` };
  return usesLongFrame(fn) ? es.index(fn.unit.runtime("longStack"), es.binary(es.id("frame"), "+", slot)) : es.index(es.id("longs"), slot);
}

/**
 * Tells V8 the type of a number that comes from a call, a field or an argument. A variable that is only ever given
 * numbers of a known type stays in a register round a loop; any other is boxed again on each round.
 */
export function withKnownType(value: es.Expression, type: Type): es.Expression {
  const isKnown = value.type === "BinaryExpression" || es.isLiteral(value) || (value.type === "CallExpression" && isMathCall(value.callee));
  if (isKnown || !(isNumeric(type) || isMulnum(type)) || holdsLongs(type)) return value;
  return /^(?:float|double)$/.test(numericName(type)) ? es.unary("+", value) : es.binary(value, "|", es.number(0));
}

function isMathCall(callee: ES.Node): boolean {
  return callee.type === "MemberExpression" && callee.object.type === "Identifier" && callee.object.name === "Math";
}

function declareVariable(fn: FunctionScope, name: string, value: es.Expression, isConstant: boolean, type: Type): es.Target {
  const variable = es.id(name);
  if (fn.isNested) {
    fn.blocks[fn.blocks.length - 1].hoisted.push(es.declare("let", variable, zeroOf(type)));
    fn.add(es.assign(variable, value));
  } else {
    fn.add(es.declare(isConstant ? "const" : "let", variable, value));
  }
  return variable;
}

/** A typed array is slow to make, so a method with fixed slots has fixed cells too. No reference outlives its method. */
function longCell(fn: FunctionScope, count: number): es.Expression {
  return fn.isGenerator || usesLongFrame(fn) ? newLongs(count) : fn.unit.constant(`cell$$${++fn.unit.longCells}`, () => newLongs(count));
}

function declareCell(fn: FunctionScope, local: Local, name: string, values: es.Expression[]): void {
  const cell = es.id(name);
  const places = values.map((_, index) => es.index(cell, index));
  const isPlain = !holdsLongs(local.type) && !fn.isNested;
  const storage = holdsLongs(local.type) ? longCell(fn, values.length) : es.array(isPlain ? values : values.map(() => es.number(0)));
  if (fn.isNested) fn.blocks[fn.blocks.length - 1].hoisted.push(es.declare("const", cell, storage));
  else fn.add(es.declare("const", cell, storage));
  if (!isPlain) for (const [index, place] of places.entries()) fn.add(es.assign(place, values[index]));
  fn.cells.set(local, cell);
  fn.places.set(local, places);
}

/** Declares a variable with its first value. For a counted one the value comes with a count. */
export function declareLocal(fn: FunctionScope, local: Local, values: es.Expression[]): void {
  const name = nameFor(fn, local);
  const text = fn.textVariables.get(local);
  const extras = text?.isPart ? ["start", "length", "entry"] : text?.needsFlags ? ["flags"] : [];
  const names = [...partNames(name, local.type), ...extras.map((extra) => `${name}$${extra}`)];
  fn.loopDepths.set(local, fn.loopDepth);
  if (local.referenced) {
    declareCell(fn, local, name, values);
  } else if (fn.isCounted(local.type)) {
    const holder = fn.newHolder(name, local.type);
    fn.replace(holder, values[0], fn.isRepeated);
    fn.places.set(local, [holder.variable]);
  } else if (isInSlots(local)) {
    const slots = names.map((part) => newLongSlot(fn, part));
    for (const [index, slot] of slots.entries()) fn.add(es.assign(slot, values[index]));
    fn.places.set(local, slots);
  } else {
    const isConstant = !local.reassigned && !text?.isPart;
    const firstValues = local.reassigned ? values.map((value) => withKnownType(value, local.type)) : values;
    fn.places.set(local, names.map((part, index) => declareVariable(fn, part, firstValues[index], isConstant, local.type)));
  }
}

export function placesOf(fn: FunctionScope, local: Local): es.Target[] {
  return fn.places.get(local) as es.Target[];
}
