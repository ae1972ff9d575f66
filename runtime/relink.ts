// Brings existing objects up to date after a program is linked again with more classes.
// A type that was not counted may be now, so the counts of its objects are rebuilt from the references to them.
import { ObjectArray } from "./arrays";
import { heldByHandles } from "./boundary/handles";
import type { Runtime } from "./runtime";
import type { Instance, SpvmObject } from "./types";

function isObject(value: unknown): value is SpvmObject {
  return typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
}

/** What an object holds strongly. Also gives it any flags that its class did not have when it was made. */
function upgradeAndList(object: SpvmObject): unknown[] {
  if (object instanceof ObjectArray) return object.elements();
  if (object.type.dimension > 0) return [];
  const instance = object as Instance;
  return object.type.basic.fields.map(({ name, tracksExistence }) => {
    const value = instance[`$${name}`];
    // Whether it was ever set is not known, so a field exists if it differs from its initial value.
    if (tracksExistence) instance[`$${name}$exists`] ??= value ? 1 : 0;
    return instance[`$${name}$weak`] ? null : value;
  });
}

/** Must be called while no SPVM code is running, so that class variables and JavaScript's handles are the only roots. */
export function upgradeObjects(runtime: Runtime): void {
  const references = new Map<SpvmObject, number>(heldByHandles);
  const count = (value: unknown): void => {
    if (isObject(value)) references.set(value, (references.get(value) ?? 0) + 1);
  };
  for (const type of runtime.basicTypes) Object.values(type?.classVars ?? {}).forEach(count);
  // A Map's iterator also visits the entries that are added on the way.
  for (const object of references.keys()) upgradeAndList(object).forEach(count);
  for (const [object, total] of references) if (object.type.counted && object.refCount < 0) object.refCount = total;
}
