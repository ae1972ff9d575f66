// Where each kind of local variable lives.
//
//   plain                    let $x
//   multi-numeric            let $z$re, $z$im
//   long, assigned again     a BigInt64Array slot, since V8 allocates a BigInt that is carried round a loop
//   referenced               const $x = [0], which is also the reference
//   counted                  declared at the top of the function, and released when its block ends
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

function declareCell(fn: FunctionScope, local: Local, name: string, values: es.Expression[]): void {
  const cell = es.id(name);
  const places = values.map((_, index) => es.index(cell, index));
  const isPlain = !holdsLongs(local.type) && !fn.isNested;
  const storage = holdsLongs(local.type) ? newLongs(values.length) : es.array(isPlain ? values : values.map(() => es.number(0)));
  if (fn.isNested) fn.blocks[fn.blocks.length - 1].hoisted.push(es.declare("const", cell, storage));
  else fn.add(es.declare("const", cell, storage));
  if (!isPlain) for (const [index, place] of places.entries()) fn.add(es.assign(place, values[index]));
  fn.cells.set(local, cell);
  fn.places.set(local, places);
}

/** Declares a variable with its first value. For a counted one the value comes with a count. */
export function declareLocal(fn: FunctionScope, local: Local, values: es.Expression[]): void {
  const name = nameFor(fn, local);
  const names = partNames(name, local.type);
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
    fn.places.set(local, names.map((part, index) => declareVariable(fn, part, values[index], !local.reassigned, local.type)));
  }
}

export function placesOf(fn: FunctionScope, local: Local): es.Target[] {
  return fn.places.get(local) as es.Target[];
}
