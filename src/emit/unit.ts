// The whole program, or the classes that were added to a running one, as a unit that the runtime can link.
import type { Unit } from "#runtime";
import type { Facts } from "../analysis/facts";
import { hasLifeBlocks, initDependencies } from "../check/body";
import { satisfies } from "../check/conformance";
import type { ClassDef } from "../check/model";
import type { Program } from "../check/program";
import { STRING } from "../check/types";
import { emitConstructor, emitDefinition } from "./classes";
import * as es from "./es";
import { describeClass } from "./metadata";
import { emitMethod } from "./methods";
import { print, withOrigin } from "./print";
import { runtimeConstructor, UnitScope } from "./unit-scope";

export interface EmitOptions {
  /** Classes with a lower ID are already running. */
  firstClassId?: number;
  /** JavaScript may call methods, so it needs their signatures. */
  describesMethods?: boolean;
}

/** Library classes first, then each class after those that it uses. */
function initOrder(classes: ClassDef[]): string[] {
  const seen = new Set<ClassDef>();
  return [...classes.filter(({ origin }) => origin.library), ...classes].flatMap((owner) => {
    if (seen.has(owner)) return [];
    seen.add(owner);
    return [...initDependencies(owner, seen), ...(hasLifeBlocks(owner) ? [owner] : [])].map(({ name }) => name);
  });
}

function emitProgram(unit: UnitScope, classes: ClassDef[]): es.Statement {
  const { reachability, blocking } = unit.facts;
  // The user's classes come first, for whoever reads the code.
  const methods = classes
    .toSorted((a, b) => Number(a.origin.library ?? false) - Number(b.origin.library ?? false))
    .flatMap(({ methods }) => [...methods.values()])
    .filter((method) => reachability.methods.has(method))
    .flatMap((method) => [emitMethod(unit, method, "plain"), ...(blocking.has(method) ? [emitMethod(unit, method, "generator")] : [])]);
  for (const method of unit.drafted) methods.push(emitMethod(unit, method, "draft"));
  for (const owner of classes) if (reachability.instantiated.has(owner)) unit.constructorOf(owner);
  const constructors = [...unit.constructed].filter((owner) => !runtimeConstructor(owner)).map((owner) => emitConstructor(unit, owner));
  const definitions = classes.flatMap((owner) => emitDefinition(unit, owner)).map((statement) => withOrigin(statement, { method: null, offset: 0 }));
  const useStrict: es.Statement = { type: "ExpressionStatement", expression: es.string("use strict") };
  return es.statement(es.fn([es.id("runtime"), es.id("link")], [useStrict, ...unit.header(), ...constructors, ...methods, ...definitions]));
}

export function emitUnit(program: Program, facts: Facts, { firstClassId = 0, describesMethods = false }: EmitOptions = {}): Unit {
  const unit = new UnitScope(facts, firstClassId);
  const { reachability, counting } = facts;
  const all = [...program.classes.values()];
  const classes = all.filter((owner) => unit.defines(owner));
  const interfaces = all.filter(({ category }) => category === "interface");
  const earlier = [STRING.basic, ...all.filter((owner) => !unit.defines(owner) && owner.category !== "mulnum")];
  const hasUserNatives = [...reachability.methods].some(({ isNative, owner }) => isNative && !owner.origin.library);
  const withMethods = describesMethods || hasUserNatives || reachability.traits.has("reflects");
  return {
    ...print(emitProgram(unit, classes)),
    classes: classes.map((owner) => describeClass(owner, facts, interfaces, withMethods)),
    lateInterfaces: interfaces
      .filter((wanted) => unit.defines(wanted))
      .flatMap((wanted) => earlier.filter((basic) => satisfies(basic, wanted)).map((basic): [number, number] => [basic.id, wanted.id])),
    initOrder: initOrder(classes),
    counts: counting.any,
    countsStrings: counting.strings,
    countsArrays: counting.arrays,
    keepsTraces: reachability.traits.has("readsTraces"),
    traits: [...reachability.traits],
  };
}
