// What JavaScript holds in place of an SPVM class or object.
import { release, retain } from "../lifetime";
import { currentRuntime } from "../runtime";
import type { BasicType, Instance } from "../types";
import { exportMethod } from "./calls";

const targets = new WeakMap<object, Instance>();
const handles = new WeakMap<Instance, WeakRef<object>>();
const prototypes = new WeakMap<BasicType, object>();
const classes = new WeakMap<BasicType, object>();

/** How many handles hold each object. */
export const heldByHandles = new Map<Instance, number>();

const collected = new FinalizationRegistry((target: Instance) => {
  const count = heldByHandles.get(target) ?? 0;
  if (count > 1) heldByHandles.set(target, count - 1);
  else heldByHandles.delete(target);
  release(target);
});

export function targetOf(value: unknown): Instance | undefined {
  return targets.get(value as object);
}

function defineMethods(holder: object, type: BasicType, statics: boolean): void {
  for (const method of type.info?.methods ?? []) {
    if (method.access !== "public" || Boolean(method.static) !== statics || ["INIT", "END", "DESTROY"].includes(method.name)) continue;
    Object.defineProperty(holder, method.name, { value: exportMethod(currentRuntime(), type, method), enumerable: statics, configurable: true, writable: true });
  }
}

function prototypeFor(type: BasicType): object {
  let prototype = prototypes.get(type);
  if (prototype) return prototype;
  prototype = Object.create(type.parent ? prototypeFor(type.parent) : Object.prototype) as object;
  defineMethods(prototype, type, false);
  prototypes.set(type, prototype);
  return prototype;
}

/** The same object always gives the same handle. */
export function handleFor(target: Instance): object {
  const existing = handles.get(target)?.deref();
  if (existing) return existing;
  const handle = Object.create(prototypeFor(target.type)) as object;
  targets.set(handle, retain(target));
  handles.set(target, new WeakRef(handle));
  heldByHandles.set(target, (heldByHandles.get(target) ?? 0) + 1);
  collected.register(handle, target);
  return handle;
}

/** An object with the public class methods. */
export function exportClass(type: BasicType): object {
  let exported = classes.get(type);
  if (exported) return exported;
  exported = {};
  defineMethods(exported, type, true);
  classes.set(type, exported);
  return exported;
}
