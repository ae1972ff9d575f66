// Joins a compiled unit to a runtime. Linking a class again keeps its objects and class variables, and replaces its code.
import { refreshExports } from "./boundary/calls";
import { bindInC } from "./boundary/in-c";
import { bindNative } from "./boundary/natives";
import { HAS_BOUNDARY } from "./boundary/presence";
import { keepTraces } from "./exceptions";
import type { Runtime } from "./runtime";
import { BasicType, initPrototype, type Instance, type MethodFunction, OBJECT, PRIMITIVES, STRING, type Type } from "./types";
import type { ClassInfo, NumericName, TypeName, Unit } from "./unit";

type Functions = Record<string, MethodFunction>;

export interface ClassCode {
  construct?: new () => Instance;
  methods?: Functions;
  generators?: Functions;
  entries?: BasicType["entries"];
  /** What virtual calls and the runtime find on an instance: `m$name`, `g$name` and `pushChildren`. */
  prototype?: Functions;
}

export type UnitFunction = (runtimeExports: unknown, link: Link) => void;

function defineLongAccessors(prototype: object, info: ClassInfo): void {
  for (const { name, longSlot } of info.fields) {
    if (longSlot === undefined) continue;
    Object.defineProperty(prototype, `$${name}`, {
      configurable: true,
      get(this: { longs: BigInt64Array }): bigint {
        return this.longs[longSlot];
      },
      set(this: { longs: BigInt64Array }, value: bigint) {
        this.longs[longSlot] = value;
      },
    });
  }
}

/** What generated code calls while it is being linked. */
export class Link {
  private readonly runtime: Runtime;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
  }

  type(name: TypeName): Type {
    return this.runtime.type(name);
  }

  /** The class variables of a class: those that it already has, or else `initial`. */
  classVars(className: string, initial: Record<string, unknown>): Record<string, unknown> {
    return (this.runtime.basicType(className).classVars ??= initial);
  }

  native(className: string, methodName: string): MethodFunction {
    const type = this.runtime.basicType(className);
    return (type.info?.inC ? bindInC : bindNative)(this.runtime, type, methodName);
  }

  /** A method of an earlier unit. */
  method(className: string, methodName: string): MethodFunction | undefined {
    return this.runtime.basicType(className).methods.get(methodName);
  }

  /** If the earlier unit did not know that the method can block, it waits in its plain form. */
  generator(className: string, methodName: string): MethodFunction {
    const { generators, methods } = this.runtime.basicType(className);
    // oxlint-disable-next-line require-yield
    return generators.get(methodName) ?? function* (...values: unknown[]): Generator<void, unknown> {
      return methods.get(methodName)?.(...values);
    };
  }

  /** The constructor of a class of an earlier unit. */
  constructorOf(className: string): unknown {
    return this.runtime.basicType(className).construct;
  }

  define(className: string, { construct, methods = {}, generators = {}, entries = {}, prototype }: ClassCode): void {
    const type = this.runtime.basicType(className);
    type.methods = new Map(Object.entries(methods));
    type.generators = new Map(Object.entries(generators));
    type.entries = entries;
    if (HAS_BOUNDARY) refreshExports(type);
    if (type.prototype === null) return;
    Object.assign(type.prototype, prototype);
    if (!construct) return;
    construct.prototype = type.prototype;
    type.construct = construct;
    // V8 lays a field out for the first value that it sees. Showing it a fraction now saves it from doing so again.
    const sample = new construct();
    for (const field of type.fields) if (field.type === "double" || field.type === "float") sample[`$${field.name}`] = 0.5;
  }
}

function declareClass(runtime: Runtime, info: ClassInfo): void {
  const type = runtime.findBasicType(info.name) ?? new BasicType(info.id, info.name, info.category);
  runtime.add(type);
  type.info = info;
  for (const id of info.interfaces) type.interfaces.add(id);
  if (info.category === "mulnum") {
    type.numeric = info.fields[0].type as NumericName;
    type.width = info.fields.length;
  }
}

/** Several runtimes share the primitives and the boxes, so counting is only ever switched on. */
function widenCounting(type: BasicType, counted: boolean, holdsCounted: boolean, unit: Unit): void {
  type.setCounting(type.counted || counted, type.holdsCounted || holdsCounted, type.countsArrays || unit.countsArrays);
}

function preparePrototype(runtime: Runtime, type: BasicType): object {
  const info = type.info as ClassInfo;
  if (type.prototype !== null) return type.prototype;
  type.parent = info.parent === undefined ? null : runtime.basicType(info.parent);
  const prototype = Object.create(type.parent ? preparePrototype(runtime, type.parent) : Object.prototype) as object;
  initPrototype(prototype, type);
  defineLongAccessors(prototype, info);
  return (type.prototype = prototype);
}

export function applyCounting(runtime: Runtime, unit: Unit): void {
  for (const type of PRIMITIVES) {
    const counted = type === STRING && unit.countsStrings;
    widenCounting(type, counted, counted || (type === OBJECT && unit.counts), unit);
  }
  for (const { id, counted, holdsCounted } of unit.classes) widenCounting(runtime.basicTypes[id], counted === true, holdsCounted === true, unit);
}

/** Declares a unit's classes, then runs its code, which defines them. INIT blocks are left for `runtime.initialize`. */
export function linkUnit(runtime: Runtime, unit: Unit, code: UnitFunction, runtimeExports: unknown): void {
  for (const info of unit.classes) declareClass(runtime, info);
  applyCounting(runtime, unit);
  for (const [classId, interfaceId] of unit.lateInterfaces) runtime.basicTypes[classId].interfaces.add(interfaceId);
  for (const { name, category } of unit.classes) {
    if (category === "class") preparePrototype(runtime, runtime.basicType(name));
  }
  if (unit.keepsTraces) keepTraces();
  code(runtimeExports, new Link(runtime));
  for (const name of unit.initOrder) {
    const type = runtime.basicType(name);
    if (!runtime.initOrder.includes(type)) runtime.initOrder.push(type);
  }
}
