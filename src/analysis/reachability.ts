// Finds the methods that can run and the classes that can have objects, starting from the roots.
// A virtual call reaches only the classes that reachable code instantiates. The library's bodies are checked as they are reached.
import { BOX_NAMES } from "#runtime";
import { checkBody, hasLifeBlocks } from "../check/body";
import { satisfies } from "../check/conformance";
import { functionClassFor } from "../check/function-classes";
import { type Call, type ClassDef, hasCode, type MethodDef } from "../check/model";
import type { Program } from "../check/program";
import { type BasicType, isArray, isVoid, sameType, STRING, type Type } from "../check/types";
import { CUsage } from "./c-sources";
import { type Trait, traitsOf } from "./traits";

/** All virtual calls of one method through one declared class or interface. */
export interface Dispatch {
  through: ClassDef;
  method: MethodDef;
  targets: Set<MethodDef>;
  /** Some invocant has no target among them: it lacks the method, or is a string. */
  isPartial: boolean;
}

/** Reflection can name these without a `use`, as on the reference. */
const ALWAYS_REFLECTED = ["Fn", "Array", "Sort", "Format", "Hash", "List", "StringList", "IntList", "StringBuffer"];

/** Whether a call typed by `declared` may give `target` something that its own signature rules out. */
function mayMismatch(declared: MethodDef, target: MethodDef): boolean {
  if (isVoid(target.returnType) && !isVoid(declared.returnType)) return true;
  return target.parameters.some(({ type, defaultValue }, index) => {
    const passed = declared.parameters[index];
    return passed && (!sameType(passed.type, type) || (passed.defaultValue !== undefined && defaultValue === undefined));
  });
}

export class Reachability {
  readonly methods = new Set<MethodDef>();
  readonly instantiated = new Set<ClassDef>();
  /** Methods that must be found on their objects at run time. */
  readonly virtualTargets = new Set<MethodDef>();
  /** Methods that must check their arguments, because they are called through a wider signature. */
  readonly defensive = new Set<MethodDef>();
  readonly traits = new Set<Trait>();
  /** JavaScript can call the classes outside the library from the start. */
  readonly isExported: boolean;
  /** A native method outside the library can run, and can call any of those classes. */
  private callsOut = false;
  /** The classes whose reachable native methods are in C, and what that C asks for. */
  readonly inC = new Set<ClassDef>();
  readonly cUsage: CUsage;
  private readonly program: Program;
  private readonly dispatches = new Map<ClassDef, Map<string, Dispatch>>();
  private readonly queue: MethodDef[] = [];

  constructor(program: Program, roots: Iterable<MethodDef>, isOpen: boolean, isExported = false) {
    this.program = program;
    this.isExported = isExported;
    this.cUsage = new CUsage(program.search);
    if (isOpen) this.traits.add("compiles").add("reflects");
    for (const name of [...BOX_NAMES, "Bool"]) this.instantiate(program.defaultClass(name));
    for (const root of roots) this.reachFromOutside(root);
    // Checking a body can load more classes, which may have INIT blocks or be open to reflection.
    do {
      for (let method = this.queue.pop(); method; method = this.queue.pop()) this.visit(method);
      if (this.traits.has("reflects")) for (const name of ALWAYS_REFLECTED) program.findClass(name);
      if (this.inC.size > 0) this.reachFromC();
      for (const owner of program.classes.values()) this.reachImplicit(owner);
    } while (this.queue.length > 0);
  }

  /** Classes can be added while the program runs. */
  get isOpen(): boolean {
    return this.traits.has("compiles");
  }

  /** JavaScript can load more classes while this code is running or suspended, and their objects can get here. */
  get isExtensible(): boolean {
    return this.isOpen || this.callsOut || (this.isExported && (this.traits.has("parks") || this.traits.has("spawns")));
  }

  dispatchOf(through: ClassDef, method: MethodDef): Dispatch {
    let byName = this.dispatches.get(through);
    if (!byName) this.dispatches.set(through, (byName = new Map()));
    let dispatch = byName.get(method.name);
    if (dispatch) return dispatch;
    dispatch = { through, method, targets: new Set(), isPartial: through.category === "interface" && satisfies(STRING.basic, through) };
    byName.set(method.name, dispatch);
    for (const receiver of this.instantiated) if (fits(receiver, through)) this.addTarget(dispatch, receiver);
    return dispatch;
  }

  /** The one method that a call can run, if that is known. */
  directTarget({ method, through }: Call): MethodDef | undefined {
    if (!through) return method;
    const { targets, isPartial } = this.dispatchOf(through, method);
    const [only] = targets;
    return targets.size === 1 && !isPartial && !this.isExtensible ? only : undefined;
  }

  private reachImplicit(owner: ClassDef): void {
    if (owner.broken) return;
    if (hasLifeBlocks(owner)) for (const name of ["INIT", "END"]) this.reach(owner.methods.get(name) as MethodDef);
    if ((this.isExported || this.callsOut) && !owner.origin.library) {
      for (const method of owner.methods.values()) if (method.name !== "INIT" && method.name !== "END") this.reachFromOutside(method);
    }
    // Reflection leaves out its own classes, or it would always reach the compiler.
    if (!this.traits.has("reflects") || (!this.isOpen && owner.origin.library && /^Native\b/.test(owner.name))) return;
    if (this.isOpen && owner.category === "class") this.instantiate(owner);
    for (const method of owner.methods.values()) {
      this.reach(method);
      if (!this.isOpen || method.isStatic || !hasCode(method)) continue;
      this.virtualTargets.add(method);
      this.defensive.add(method);
    }
  }

  private reachFromOutside(method: MethodDef): void {
    this.reach(method);
    if (method.access === "public" || this.callsOut) this.expectFunctions(method.parameters);
  }

  /** JavaScript may give a function for any of these that is a callback. */
  private expectFunctions(places: Iterable<{ type: Type }>): void {
    for (const { type } of places) {
      const made = functionClassFor(this.program, type.basic);
      if (!made) continue;
      this.instantiate(made);
      for (const method of made.methods.values()) if (method.isNative) this.reach(method);
    }
  }

  private reachFromC(): void {
    const { usesAnyName, classes, methods, names, readsTraces } = this.cUsage;
    if (readsTraces) this.traits.add("readsTraces");
    if (usesAnyName) this.traits.add("reflects");
    for (const name of usesAnyName ? ALWAYS_REFLECTED : names) this.program.findClass(name);
    const loaded = [...this.program.classes.values()].filter(({ broken }) => !broken);
    const named = loaded.filter(({ name, origin }) => classes.has(name) || (usesAnyName && !(origin.library && /^Native\b/.test(name))));
    for (const owner of named) if (owner.category === "class") this.instantiate(owner);
    for (const owner of [...named, ...this.instantiated]) {
      for (const method of [...methods].flatMap((name) => owner.findMethod(name) ?? [])) {
        if (!method.isStatic || classes.has(owner.name)) this.reach(method);
      }
    }
  }

  private reach(method: MethodDef): void {
    if (this.methods.has(method) || !hasCode(method)) return;
    this.methods.add(method);
    this.queue.push(method);
  }

  private visit(method: MethodDef): void {
    if (method.isNative) return this.visitNative(method);
    const uses = checkBody(this.program, method)?.uses;
    for (const made of uses?.instantiates ?? []) this.instantiate(made);
    for (const call of uses?.calls ?? []) {
      if (call.through) this.dispatchOf(call.through, call.method);
      else this.reach(call.method);
    }
  }

  /** A native method may make objects of its own class and of the class that it returns, and call the interfaces that it takes. */
  private visitNative(method: MethodDef): void {
    for (const trait of traitsOf(method)) this.traits.add(trait);
    if (!this.inC.has(method.owner) && this.cUsage.add(method.owner)) this.inC.add(method.owner);
    if (!method.owner.origin.library && !this.inC.has(method.owner)) {
      this.callsOut = true;
      this.expectFunctions([{ type: method.returnType }, ...method.owner.fields, ...method.owner.classVars.values()]);
    }
    for (const made of [method.owner, method.returnType.basic]) if (made.category === "class") this.instantiate(made);
    for (const { type } of method.parameters) {
      if (type.basic.category !== "interface") continue;
      for (const called of type.basic.methods.values()) if (!called.isStatic) this.dispatchOf(type.basic, called);
    }
    if (method.owner.origin.library) for (const made of handedOver(method)) if (made.category === "class") this.instantiate(made);
  }

  private instantiate(made: ClassDef): void {
    if (this.instantiated.has(made)) return;
    this.instantiated.add(made);
    const destructor = made.findMethod("DESTROY");
    if (destructor) {
      this.reach(destructor);
      this.virtualTargets.add(destructor);
    }
    for (const [through, byName] of this.dispatches) {
      if (fits(made, through)) for (const dispatch of byName.values()) this.addTarget(dispatch, made);
    }
  }

  private addTarget(dispatch: Dispatch, receiver: ClassDef): void {
    const target = receiver.findMethod(dispatch.method.name);
    if (!target) {
      dispatch.isPartial = true;
      return;
    }
    dispatch.targets.add(target);
    this.virtualTargets.add(target);
    if (mayMismatch(dispatch.method, target)) this.defensive.add(target);
    this.reach(target);
  }
}

function fits(receiver: ClassDef, through: ClassDef): boolean {
  return through.category === "interface" ? satisfies(receiver, through) : receiver.isA(through);
}

/** What else a native method of the library may make: the arguments of its callbacks, and the elements of arrays that it fills. */
function handedOver({ parameters }: MethodDef): BasicType[] {
  return parameters.flatMap(({ type }) => {
    if (type.basic.category !== "interface") return isArray(type) ? [type.basic] : [];
    return [...type.basic.methods.values()].flatMap((called) => called.parameters.map((passed) => passed.type.basic));
  });
}

/** Whether a native method can run SPVM code before it returns. */
export function callsBack(method: MethodDef): boolean {
  if (!method.owner.origin.library) return true;
  if (traitsOf(method).some((trait) => trait === "parks" || trait === "reflects" || trait === "callsBack")) return true;
  return method.parameters.some(({ type }) => type.basic.category === "interface");
}
