// Linking a program again with more classes, while its objects live on.
//
// A type that was not counted may be now, so the counts of its objects are rebuilt from the references to them. That cannot be
// done while old code is running, since it keeps no such counts. Until it has ended, the objects that it could get hold of are
// pinned: made uncounted, and listed, so that those which it has dropped are destroyed then.
import { ObjectArray } from "./arrays";
import { type Binding, existingBinding, ownedObjects } from "./boundary/ownership";
import { schedulerHooks } from "./host";
import { release } from "./lifetime";
import { applyCounting } from "./link";
import type { Runtime } from "./runtime";
import { currentFrames } from "./trace";
import { type BasicType, type Instance, OBJECT, type SpvmObject, STRING, UNCOUNTED } from "./types";
import type { ClassInfo, Unit } from "./unit";

/** `revision` grows whenever existing objects may need more than they were made with. */
export const relinking = { isUnsettled: false, revision: 0, asyncCalls: 0 };

let postponed: { runtime: Runtime; unit: Unit } | undefined;
const pinnedTypes = new Set<BasicType>();
const pinned: SpvmObject[] = [];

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
    if (tracksExistence) instance[`$${name}$exists`] ||= value ? 1 : 0;
    return instance[`$${name}$weak`] ? null : value;
  });
}

/** How many references each object has that class variables, JavaScript or `others` lead to. */
function countReferences(runtime: Runtime, others: SpvmObject[]): Map<SpvmObject, number> {
  const references = new Map<SpvmObject, number>([...ownedObjects(), ...others].map((object) => [object, 0]));
  const count = (value: unknown): void => {
    if (isObject(value)) references.set(value, (references.get(value) ?? 0) + 1);
  };
  for (const type of runtime.basicTypes) Object.values(type?.classVars ?? {}).forEach(count);
  // A Map's iterator also visits the entries that are added on the way.
  for (const object of references.keys()) upgradeAndList(object).forEach(count);
  return references;
}

function startCounting(object: SpvmObject, references: number): void {
  if (!object.type.counted || object.refCount >= 0) return;
  const binding = existingBinding(object as Instance);
  const isOwned = binding?.claim === "owned";
  object.refCount = references + Number(isOwned);
  if (isOwned) binding.watch();
}

function recount(runtime: Runtime): void {
  const born = pinned.splice(0);
  relinking.revision++;
  for (const [object, references] of countReferences(runtime, born)) startCounting(object, references);
  const dropped = born.filter(({ refCount }) => refCount === 0);
  for (const object of dropped) object.refCount = 1;
  for (const object of dropped) release(object);
}

/** The object of a handle. If only that handle led to it, no recount has seen it. */
export function bringUpToDate(binding: Binding): Instance {
  const { target } = binding;
  if (binding.revision === relinking.revision) return target;
  binding.revision = relinking.revision;
  upgradeAndList(target);
  if (binding.claim === "owned") startCounting(target, 0);
  return target;
}

function isRunning(): boolean {
  return relinking.asyncCalls > 0 || schedulerHooks.hasGoroutines?.() || currentFrames(1).length > 0;
}

/** Starts the counting that had to wait, if no SPVM code is running any more. */
export function settle(atExit = false): void {
  if (!postponed || (!atExit && isRunning())) return;
  const { runtime, unit } = postponed;
  postponed = undefined;
  relinking.isUnsettled = false;
  for (const { prototype } of pinnedTypes) Object.defineProperty(prototype, "refCount", { value: UNCOUNTED, writable: true });
  pinnedTypes.clear();
  applyCounting(runtime, unit);
  recount(runtime);
}

/** A constructor assigns the first count, so a setter sees each new object. */
function pin(type: BasicType): void {
  pinnedTypes.add(type);
  Object.defineProperty(type.prototype, "refCount", {
    get: () => UNCOUNTED,
    set(this: SpvmObject) {
      pinned.push(this);
    },
  });
}

/** The classes whose objects could reach a variable that the running code keeps no counts for. */
function classesToPin(runtime: Runtime, { classes }: Unit): Set<ClassInfo> {
  const byName = new Map(classes.map((info) => [info.name, info]));
  const lineage = (info?: ClassInfo): number[] => (info ? [info.id, ...lineage(byName.get(info.parent ?? ""))] : []);
  const isUncounted = (id: number): boolean => runtime.basicTypes[id]?.holdsCounted === false;
  return new Set(classes.filter((info) => {
    const type = runtime.basicTypes[info.id] as BasicType | undefined;
    const isNewlyCounted = (info.counted && !type?.counted) || (info.holdsCounted && !type?.holdsCounted);
    return isNewlyCounted && [OBJECT.id, ...lineage(info), ...info.interfaces].some(isUncounted);
  }));
}

/** Running code would overwrite such a field as if it held a count, and so take one that belongs to another. */
function refuseNewWeakFields(runtime: Runtime, { classes }: Unit): void {
  for (const { id, name, fields } of classes) {
    const field = runtime.basicTypes[id]?.fields.find(({ weakenable }, index) => !weakenable && fields[index].weakenable);
    if (!field) continue;
    throw new Error(`cannot load code that weakens the field "${field.name}" of ${name} while SPVM code is running; load it before that starts`);
  }
}

function linkWhileRunning(runtime: Runtime, unit: Unit, link: (unit: Unit) => void): void {
  refuseNewWeakFields(runtime, unit);
  const waiting = classesToPin(runtime, unit);
  const classes = unit.classes.map((info) => (waiting.has(info) ? { ...info, counted: undefined, holdsCounted: undefined } : info));
  const born = pinned.length;
  link({ ...unit, classes, counts: OBJECT.holdsCounted, countsStrings: STRING.counted, countsArrays: OBJECT.countsArrays });
  // Linking makes a sample of each class.
  pinned.length = born;
  for (const { name, counted } of waiting) if (counted) pin(runtime.basicType(name));
  relinking.revision++;
  countReferences(runtime, []);
  if (!runtime.exitHandlers.includes(settleAtExit)) runtime.exitHandlers.unshift(settleAtExit);
  postponed = { runtime, unit };
  relinking.isUnsettled = true;
}

function settleAtExit(): void {
  settle(true);
}

/** Whether objects that exist would have been made differently by `unit`. */
function changesObjects(runtime: Runtime, unit: Unit): boolean {
  if (unit.counts !== OBJECT.holdsCounted || unit.countsStrings !== STRING.counted || unit.countsArrays !== OBJECT.countsArrays) return true;
  return unit.classes.some(({ id, counted = false, holdsCounted = false, fields }) => {
    const type = runtime.basicTypes[id] as BasicType | undefined;
    return type && (type.counted !== counted || type.holdsCounted !== holdsCounted || JSON.stringify(type.fields) !== JSON.stringify(fields));
  });
}

/** Replaces the program's code with that of `unit`, by way of `link`. If this throws, nothing has changed. */
export function relink(runtime: Runtime, unit: Unit, link: (unit: Unit) => void): void {
  settle();
  if (!postponed && !changesObjects(runtime, unit)) return link(unit);
  if (isRunning()) return linkWhileRunning(runtime, unit, link);
  link(unit);
  recount(runtime);
}
