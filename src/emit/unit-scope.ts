// The top level of one generated program: the names in it, and the constants that functions ask for.
//
// No SPVM name has `$` or `__` in it, so these cannot collide. For the class Shop::Cart:
//   Shop__Cart          the constructor          Shop__Cart$add       a method
//   Shop__Cart$$type    its run-time type        Shop__Cart$add$go    that method's generator form
//   Shop__Cart$$vars    its class variables      $total               a local variable, or the property of a field
import type * as ES from "estree";
import * as runtime from "#runtime";
import type { Facts } from "../analysis/facts";
import type { ClassDef, FieldDef, MethodDef } from "../check/model";
import { type BasicType, isLong, runtimeName, type Type, typeOf } from "../check/types";
import * as es from "./es";

export type RuntimeName = keyof typeof runtime;

const GLOBALS = new Set(["Math", "BigInt", "BigInt64Array", "NaN", "Infinity"]);

function baseName(basic: BasicType): string {
  return basic.name.replace(/^eval::anon_class::(\d+)/, "script$1").replaceAll("::", "__");
}

function typeLabel(type: Type): string {
  return baseName(type.basic) + (type.dimension > 0 ? `$$array${type.dimension > 1 ? type.dimension : ""}` : "");
}

/** The long fields that live in an object's own slots, where updating one allocates nothing. */
export function slotFields(owner: ClassDef): FieldDef[] {
  return owner.fields.filter((field) => field.updatedInPlace && isLong(field.type));
}

/** The runtime owns the constructors of the numeric objects and Bool. */
export function runtimeConstructor(owner: ClassDef): RuntimeName | undefined {
  return runtime.BOX_TYPES.has(owner.name) ? (`${owner.name}Box` as RuntimeName) : undefined;
}

export class UnitScope {
  readonly facts: Facts;
  /** Classes whose constructors the code mentions. */
  readonly constructed = new Set<ClassDef>();
  /** Methods whose draft forms the code calls. */
  readonly drafted = new Set<MethodDef>();
  /** How many fixed slots the long variables of all functions take. */
  longSlots = 0;
  longCells = 0;
  tables = 0;
  private hashKeys = 0;
  private readonly firstClassId: number;
  private readonly imports = new Set<string>();
  private readonly joiners = new Map<string, string>();
  private readonly constants = new Map<string, es.Expression>();

  /** Classes before `firstClassId` are already running, and their code is imported. */
  constructor(facts: Facts, firstClassId: number) {
    this.facts = facts;
    this.firstClassId = firstClassId;
  }

  defines(owner: ClassDef): boolean {
    return owner.id >= this.firstClassId;
  }

  runtime(name: RuntimeName): ES.Identifier {
    this.imports.add(name);
    return es.id(name);
  }

  link(method: keyof runtime.Link, ...args: (string | es.Expression)[]): es.Expression {
    return es.call(es.member(es.id("link"), method), args.map((arg) => (typeof arg === "string" ? es.string(arg) : arg)));
  }

  /** A constant at the top of the program, made when first asked for. */
  constant(name: string, make: () => es.Expression): ES.Identifier {
    if (!this.constants.has(name)) this.constants.set(name, make());
    return es.id(name);
  }

  intJoiner(before: string, after: string): ES.Identifier {
    const key = JSON.stringify([before, after]);
    const name = this.joiners.get(key) ?? `joinInt$$${this.joiners.size + 1}`;
    this.joiners.set(key, name);
    return this.constant(name, () => es.call(this.runtime("intJoiner"), [es.string(before), es.string(after)]));
  }

  /** A string of its own for one place that looks up a literal, since the string remembers where it was found. */
  hashKey(text: es.Expression): ES.Identifier {
    return this.constant(`key$$${++this.hashKeys}`, () => es.construct(this.runtime("Str"), [text, es.number(runtime.READ_ONLY)]));
  }

  type(type: Type): ES.Identifier {
    return this.constant(`${typeLabel(type)}$$type`, () => this.link("type", runtimeName(type)));
  }

  constructorOf(owner: ClassDef): ES.Identifier {
    const builtIn = runtimeConstructor(owner);
    if (builtIn) return this.runtime(builtIn);
    const base = baseName(owner);
    const name = GLOBALS.has(base) || base in runtime ? `${base}$$` : base;
    if (!this.defines(owner)) return this.constant(name, () => this.link("constructorOf", owner.name));
    this.constructed.add(owner);
    return es.id(name);
  }

  method(method: MethodDef, generator = false): ES.Identifier {
    const name = `${baseName(method.owner)}$${method.name || "$call"}${generator ? "$go" : ""}`;
    if (this.defines(method.owner)) return es.id(name);
    return this.constant(name, () => this.link(generator ? "generator" : "method", method.owner.name, method.name));
  }

  draftForm(method: MethodDef): ES.Identifier {
    this.drafted.add(method);
    return es.id(`${this.method(method).name}$draft`);
  }

  native(method: MethodDef, suffix: string): ES.Identifier {
    const exported = method.name + suffix;
    return this.constant(`${baseName(method.owner)}$${exported}$native`, () => this.link("native", method.owner.name, exported));
  }

  classVars(owner: ClassDef): ES.Identifier {
    return this.constant(`${baseName(owner)}$$vars`, () => {
      const initial = [...owner.classVars.values()].map(({ name, type }): [string, es.Expression] => [name, isLong(type) ? newLongs(1) : zeroOf(type)]);
      return this.link("classVars", owner.name, es.object(initial));
    });
  }

  /** Each counted type has its own `retain` and `release`, so that V8 sees few shapes in each. */
  counter(action: "retain" | "release", type: Type): ES.Identifier {
    return this.constant(`${action}$$${typeLabel(type.dimension > 0 ? { ...type, dimension: 1 } : typeOf(type.basic))}`, () => {
      const object = es.id("object");
      const count = es.member(object, "refCount");
      const isCounted = es.logical(es.binary(object, "!==", es.NULL), "&&", es.binary(count, ">=", es.number(0)));
      if (action === "retain") return es.fn([object], [es.ifThen(isCounted, es.statement(es.update("++", count))), es.returning(object)]);
      const isLast = es.logical(isCounted, "&&", es.binary(es.update("--", count, true), "===", es.number(0)));
      return es.fn([object], [es.ifThen(isLast, es.statement(es.call(this.runtime("destroy"), [object]))), es.returning(es.NULL)]);
    });
  }

  /** The declarations that everything else refers to. */
  header(): es.Statement[] {
    const properties = [...this.imports].sort().map((name): ES.AssignmentProperty => ({
      type: "Property", key: es.id(name), value: es.id(name), kind: "init", method: false, shorthand: true, computed: false,
    }));
    // V8 compiles in the address of a typed array only if it is too large to live inside its object.
    const longs = this.longSlots > 0 ? [es.declare("const", es.id("longs"), newLongs(Math.max(this.longSlots, 16)))] : [];
    return [
      es.declare("const", { type: "ObjectPattern", properties }, es.id("runtime")),
      ...longs,
      ...[...this.constants].map(([name, value]) => es.declare("const", es.id(name), value)),
    ];
  }
}

export function newLongs(count: number): es.Expression {
  return es.construct(es.id("BigInt64Array"), [es.number(count)]);
}

/** The initial value of a variable, or of each field of a multi-numeric one. */
export function zeroOf(type: Type): es.Expression {
  const scalar = type.basic.category === "mulnum" && type.dimension === 0 && !type.ref ? type.basic.fields[0].type : type;
  if (scalar.basic.category !== "numeric" || scalar.dimension > 0 || scalar.ref) return es.NULL;
  return es.number(isLong(scalar) ? 0n : 0);
}
