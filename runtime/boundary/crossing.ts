// One call across the boundary: what it keeps alive, and what it copies back when it ends.
import { release } from "../lifetime";
import type { BasicType, SpvmObject, Type } from "../types";
import type { Binding } from "./ownership";

export class Crossing {
  /** The handles that it makes do not own their objects. */
  borrows = false;
  /** JavaScript may change the arrays that it is given, and SPVM must see that. */
  lends = false;
  /** The arrays and options converted so far, so that shared parts stay shared and cycles end. */
  private converted: Map<object, object> | undefined = undefined;
  private held: SpvmObject[] | undefined = undefined;
  private updates: (() => void)[] | undefined = undefined;

  get seen(): Map<object, object> {
    return (this.converted ??= new Map());
  }

  /** Takes over a count that `object` came with. */
  adopt<T extends SpvmObject | null>(object: T): T {
    if (object !== null && object.refCount >= 0) (this.held ??= []).push(object);
    return object;
  }

  hold<T extends SpvmObject | null>(object: T): T {
    if (object !== null && object.refCount >= 0) this.adopt(object).refCount++;
    return object;
  }

  afterwards(update: () => void): void {
    (this.updates ??= []).push(update);
  }

  /** Copies changes back to the side that the arguments came from. */
  update(): void {
    const { updates } = this;
    this.updates = undefined;
    if (updates) for (const update of updates) update();
  }

  end(): void {
    if (this.held) for (const object of this.held) release(object);
  }
}

/** JavaScript code that SPVM has called. */
export interface Callee {
  /** The class of a native method, whose private parts it may use. A callback has none. */
  owner?: BasicType;
  scope?: Binding[];
}

export const running: { callee: Callee | undefined } = { callee: undefined };

/** The types of the arrays that went out, so that each comes back as the same type where only `object` is declared. */
export const arrayTypes = new WeakMap<object, Type>();

/** The last part of the name of a class whose objects stand for JavaScript functions. No class in a source can end so. */
export const FUNCTION_CLASS_SUFFIX = "::javascript";

export function isFunctionClass({ name }: { name: string }): boolean {
  return name.endsWith(FUNCTION_CLASS_SUFFIX);
}
