// One running program: its classes, and its life from INIT to END.
import { BOX_TYPES } from "./boxes";
import { fail, warnOfException } from "./exceptions";
import { setClassVar } from "./fields";
import type { Host } from "./host";
import { flushStdout } from "./output";
import { type BasicType, type Instance, PRIMITIVES, type Type } from "./types";
import type { TypeName } from "./unit";

export class Runtime {
  readonly host: Host;
  /** By ID. No type has the ID 0. */
  readonly basicTypes: BasicType[] = [];
  /** Classes with INIT or END blocks, in the order that they are initialised. */
  readonly initOrder: BasicType[] = [];
  /** Run at the end, after END blocks and before class variables are released. */
  readonly exitHandlers: (() => void)[] = [];
  private readonly byName = new Map<string, BasicType>();
  private ended = false;

  constructor(host: Host) {
    this.host = host;
    for (const type of [...PRIMITIVES, ...BOX_TYPES.values()]) this.add(type);
  }

  add(type: BasicType): void {
    this.basicTypes[type.id] = type;
    this.byName.set(type.name, type);
  }

  findBasicType(name: string): BasicType | undefined {
    return this.byName.get(name);
  }

  basicType(name: string): BasicType {
    return this.byName.get(name) ?? fail(`the class "${name}" is not loaded`);
  }

  /** The type of the objects or numbers that a name describes. `mutable` and `*` are ignored. */
  type(name: TypeName): Type {
    const [, basicName, suffix] = /^(?:mutable )?([\w:]*)(.*)$/s.exec(name) as RegExpExecArray;
    let type: Type = this.basicType(basicName);
    for (let left = suffix === "..." ? 1 : suffix.length >> 1; left > 0; left--) type = type.arrayOf();
    return type;
  }

  /**
   * A new object with every field at its initial value. The compiler expects a native method to make only objects
   * of its own class, of the class that it returns, and of what it hands to a callback or puts in an array that it was given.
   */
  instantiate<T extends Instance = Instance>(className: string): T {
    const { construct } = this.basicType(className);
    return construct ? (new construct() as T) : fail(`cannot make an object of ${className}: no reachable code expects one`);
  }

  /** Runs the INIT blocks that have not run yet. */
  initialize(): void {
    for (const type of this.initOrder) type.methods.get("INIT")?.();
  }

  /** Runs END blocks, releases class variables and writes pending output. Later calls only write. */
  end(): void {
    if (!this.ended) {
      this.ended = true;
      for (const type of this.initOrder.toReversed()) this.runEndBlocks(type);
      for (const handler of this.exitHandlers) handler();
      this.releaseClassVars();
    }
    flushStdout();
  }

  /** Clears the class variables that hold objects, or only those marked `cache`. */
  releaseClassVars(onlyCaches = false): void {
    for (const type of this.basicTypes) {
      if (!type?.classVars) continue;
      for (const { name, type: typeName, cache } of type.info?.classVars ?? []) {
        if ((cache || !onlyCaches) && this.type(typeName).isObject) setClassVar(type, name, null);
      }
    }
  }

  private runEndBlocks(type: BasicType): void {
    try {
      type.methods.get("END")?.();
    } catch (thrown) {
      warnOfException(thrown, `END of ${type.name}`);
    }
  }
}

let current: Runtime | undefined;

/** The runtime whose code is running. A process has more than one only when a program makes its own compiler. */
export function currentRuntime(): Runtime {
  if (!current) throw new Error("no SPVM program is loaded");
  return current;
}

/** Makes `runtime` the current one, and returns the one that was. */
export function switchRuntime(runtime: Runtime | undefined): Runtime | undefined {
  const previous = current;
  current = runtime;
  return previous;
}
