// Reference counts, destructors and weak fields, for the types that the compiler decided to count.
//
// A counted object is born with a count of 0, and each variable, field or element that holds it adds one.
// Arguments are borrowed. A compiled method returns its result with a count that the caller takes over;
// a native method takes none, and the code that calls it adds one.
import { state, warnOfException } from "./exceptions";
import { type Instance, type SpvmObject, UNCOUNTED } from "./types";

/** One weak field. Both its holder and its target know it. */
interface WeakLink {
  holder: Instance;
  property: `$${string}`;
}

interface Counted extends SpvmObject {
  /** The weak fields that point here. */
  weakLinks: Set<WeakLink> | null;
  m$DESTROY?: (self: SpvmObject) => void;
  g$DESTROY?: (self: SpvmObject) => Generator<void, unknown, void>;
  /** Pushes what the object holds a count on, last to be released first. */
  pushChildren?: (pending: (SpvmObject | null)[]) => void;
}

export function retain<T extends SpvmObject | null>(object: T): T {
  if (object !== null && object.refCount >= 0) object.refCount++;
  return object;
}

/** Gives up one count. Returns null, so that `$x = release($x)` also clears the variable. */
export function release(object: SpvmObject | null): null {
  if (object !== null && object.refCount >= 0 && --object.refCount === 0) destroy(object);
  return null;
}

/** Gives up one count without destroying, for a native method that removes an object and returns it. */
export function disown<T extends SpvmObject | null>(object: T): T {
  if (object !== null && object.refCount > 0) object.refCount--;
  return object;
}

/** Objects that are still to lose a count. Using it in place of recursion lets a chain of any length go. */
const pending: (SpvmObject | null)[] = [];

/** Objects that a destructor has stored somewhere. They live on, but are not destroyed again. */
const revived = new WeakSet<SpvmObject>();
let anyRevived = false;

/** Destroys an object whose count has reached 0, then what only it held, depth first. */
export function destroy(object: SpvmObject, hasRunDestructor = false): void {
  const base = pending.length;
  finish(object as Counted, hasRunDestructor);
  while (pending.length > base) {
    const child = pending.pop() as Counted | null;
    if (child !== null && child.refCount >= 0 && --child.refCount === 0) finish(child, false);
  }
}

function finish(object: Counted, hasRunDestructor: boolean): void {
  if (object.m$DESTROY !== undefined && !(anyRevived && revived.has(object))) {
    if (!hasRunDestructor) runDestructor(object, object.m$DESTROY);
    if (object.refCount > 1) {
      object.refCount--;
      revived.add(object);
      anyRevived = true;
      return;
    }
  }
  // A string or a number is not kept alive while it is only a temporary, so its count may reach 0 and rise again.
  object.refCount = object.m$DESTROY === undefined && object.pushChildren === undefined ? 0 : UNCOUNTED;
  if (object.weakLinks !== null) clearWeakLinks(object, object.weakLinks);
  if (object.pushChildren !== undefined) object.pushChildren(pending);
}

function runDestructor(object: SpvmObject, destructor: (self: SpvmObject) => void): void {
  const error = state.error;
  object.refCount = 1;
  try {
    destructor(object);
  } catch (thrown) {
    warnOfException(thrown, `DESTROY of ${object.type.name}`);
  }
  state.error = error;
}

/** Whether this is the last count of an object whose destructor can block. */
export function mayBlockToRelease(object: SpvmObject | null): boolean {
  return object !== null && object.refCount === 1 && (object as Counted).g$DESTROY !== undefined && !(anyRevived && revived.has(object));
}

/** `release` for such an object, in a generator form: the goroutine can be suspended inside the destructor. */
export function* releaseBlocking(object: SpvmObject): Generator<void, null, void> {
  const error = state.error;
  try {
    yield* (object as Required<Counted>).g$DESTROY(object);
  } catch (thrown) {
    warnOfException(thrown, `DESTROY of ${object.type.name}`);
  }
  state.error = error;
  destroy(object, true);
  return null;
}

function clearWeakLinks(target: Counted, links: Set<WeakLink>): void {
  for (const { holder, property } of links) {
    holder[property] = null;
    holder[`${property}$weak`] = null;
  }
  target.weakLinks = null;
}

/** Forgets that a field is weak. Returns whether it was. */
function unlink(holder: Instance, property: `$${string}`): boolean {
  const link = holder[`${property}$weak`] as WeakLink | null | undefined;
  if (!link) return false;
  (holder[property] as Counted).weakLinks?.delete(link);
  holder[`${property}$weak`] = null;
  return true;
}

export function weaken(holder: Instance, property: `$${string}`): void {
  const target = holder[property] as Counted | null;
  if (target === null || holder[`${property}$weak`]) return;
  const link: WeakLink = { holder, property };
  holder[`${property}$weak`] = link;
  (target.weakLinks ??= new Set()).add(link);
  release(target);
}

export function unweaken(holder: Instance, property: `$${string}`): void {
  if (unlink(holder, property)) retain(holder[property] as SpvmObject);
}

/** Empties a weak field before it is overwritten or its holder dies. It held no count, so this returns nothing to release. */
export function dropWeak(holder: Instance, property: `$${string}`): null {
  unlink(holder, property);
  holder[property] = null;
  return null;
}
