// One class: its constructor, and the call that hands its code to the runtime.
import { hasCode, type ClassDef, type MethodDef } from "../check/model";
import { emitEntry, hasEntry } from "./entries";
import * as es from "./es";
import { tracksExistence } from "./places";
import { runtimeConstructor, slotFields, type UnitScope, zeroOf } from "./unit-scope";

/** Sets every property that the object will ever have, inherited ones too, so that all instances have one shape. */
export function emitConstructor(unit: UnitScope, owner: ClassDef): es.Statement {
  const { counting } = unit.facts;
  const slots = slotFields(owner);
  const properties: [string, es.Expression][] = [];
  for (const field of owner.fields) {
    if (!slots.includes(field)) properties.push([`$${field.name}`, zeroOf(field.type)]);
    if (tracksExistence(unit, field)) properties.push([`$${field.name}$exists`, es.number(0)]);
    if (counting.isWeakenable(field)) properties.push([`$${field.name}$weak`, es.NULL]);
  }
  if (slots.length > 0) properties.push(["longs", es.call(unit.runtime("allocate"), [es.id("BigInt64Array"), es.number(slots.length)])]);
  if (owner.lineage().some(({ isPointer }) => isPointer)) properties.push(["pointer", es.NULL]);
  if (counting.classes.has(owner)) properties.push(["refCount", es.number(0)]);
  return es.declare("const", unit.constructorOf(owner), es.fn([], properties.map(([name, value]) => es.assign(es.member(es.THIS, name), value))));
}

/** What the runtime calls when an object dies. The last field is pushed first, so the first is released first. */
function emitPushChildren(unit: UnitScope, owner: ClassDef): [string, es.Expression][] {
  const { counting } = unit.facts;
  const children = owner.fields.filter(({ type }) => counting.holds(type)).toReversed().map((field) => {
    const property = `$${field.name}`;
    const child = es.member(es.THIS, property);
    if (!counting.isWeakenable(field)) return child;
    return es.conditional(es.member(es.THIS, `${property}$weak`), es.call(unit.runtime("dropWeak"), [es.THIS, es.string(property)]), child);
  });
  if (!counting.classes.has(owner) || children.length === 0) return [];
  const pending = es.id("pending");
  return [["pushChildren", es.fn([pending], [es.statement(es.call(es.member(pending, "push"), children))])]];
}

function virtualEntries(unit: UnitScope, method: MethodDef): [string, es.Expression][] {
  const { blocking } = unit.facts;
  const plain: [string, es.Expression] = [`m$${method.name}`, unit.method(method)];
  if (blocking.has(method)) return [plain, [`g$${method.name}`, unit.method(method, true)]];
  // It must not inherit the generator form of a method that it overrides.
  const overridesBlocking = method.owner.lineage().some(({ methods }) => blocking.has(methods.get(method.name) as MethodDef));
  return overridesBlocking ? [plain, [`g$${method.name}`, es.UNDEFINED]] : [plain];
}

export function emitDefinition(unit: UnitScope, owner: ClassDef): es.Statement[] {
  const { reachability, blocking } = unit.facts;
  const methods = [...owner.methods.values()].filter((method) => reachability.methods.has(method) && hasCode(method));
  const virtuals = owner.category === "class" ? methods.filter((method) => reachability.virtualTargets.has(method)) : [];
  const tables: [string, [string, es.Expression][]][] = [
    ["methods", methods.map((method) => [method.name, unit.method(method)])],
    ["generators", methods.filter((method) => blocking.has(method)).map((method) => [method.name, unit.method(method, true)])],
    ["entries", methods.filter((method) => reachability.isExported && hasEntry(method)).map((method) => [method.name, emitEntry(unit, method)])],
    ["prototype", [...virtuals.flatMap((method) => virtualEntries(unit, method)), ...emitPushChildren(unit, owner)]],
  ];
  const code = tables.filter(([, entries]) => entries.length > 0).map(([name, entries]): [string, es.Expression] => [name, es.object(entries)]);
  if (unit.constructed.has(owner) && !runtimeConstructor(owner)) code.unshift(["construct", unit.constructorOf(owner)]);
  if (owner.classVars.size > 0) unit.classVars(owner);
  return code.length > 0 ? [es.statement(unit.link("define", owner.name, es.object(code)))] : [];
}
