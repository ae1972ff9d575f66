// The tie between an SPVM object and its handle, the object that JavaScript holds in its place.
//
// An uncounted object and its handle are simply collected together. On a counted one the handle has a count, which it gives
// up when it is disposed or collected. A native method only borrows its objects, so that they die when SPVM is done with them.
import { release, retain } from "../lifetime";
import { flushStdout } from "../output";
import { currentRuntime, type Runtime } from "../runtime";
import type { BasicType, Instance } from "../types";

/** `scoped` has a count until the running native method ends. */
type Claim = "borrowed" | "scoped" | "owned" | "disposed";

/** A property, since an entry in a WeakMap makes each object cost the collector several times as much. */
interface Bound extends Instance {
  binding?: Binding;
}

/** The bindings that have a count to give up, oldest first. */
const counting = new Set<Binding>();

/** A WeakRef is slow to make and keeps its target until the running job ends, so these get theirs then, unless they are disposed first. */
const recent = new Set<Binding>();
let isWeakeningDue = false;

function weakenSoon(binding: Binding): void {
  recent.add(binding);
  if (isWeakeningDue) return;
  isWeakeningDue = true;
  // Not queueMicrotask, which a test runner's fake timers replace.
  void Promise.resolve().then(() => {
    isWeakeningDue = false;
    for (const owner of recent) owner.weaken();
    recent.clear();
  });
}

const collected = new FinalizationRegistry((binding: Binding) => {
  binding.dispose();
  flushStdout();
});

export class Binding {
  readonly target: Bound;
  claim: Claim = "borrowed";
  /** The last change of the program that the target was brought up to date with. */
  revision = 0;
  /** Weak while `counting` holds this, or the handle could never be collected. */
  private reference: object | WeakRef<object>;

  constructor(target: Instance, handle: object) {
    this.target = target;
    this.reference = handle;
    this.target.binding = this;
    Handle.stamp(handle, this);
  }

  get handle(): object | undefined {
    return this.reference instanceof WeakRef ? this.reference.deref() : this.reference;
  }

  /** Only destruction gives an object a negative count of its own. */
  get isUsable(): boolean {
    if (this.claim === "borrowed") return this.target.refCount >= 0 || !Object.hasOwn(this.target, "refCount");
    return this.claim !== "disposed";
  }

  describe(): string {
    const object = `an object of ${this.target.type.name}`;
    if (this.isUsable) return object;
    return this.claim === "disposed" ? `${object} that was disposed` : `${object} that was destroyed, since a native method did not keep() it`;
  }

  /** Keeps the target alive: for good, or until `scope` is closed. */
  own(scope?: Binding[]): void {
    if (this.claim === "owned" || (this.claim === "scoped" && scope)) return;
    const isCounted = this.target.refCount >= 0;
    if (this.claim === "borrowed") retain(this.target);
    this.claim = scope && isCounted ? "scoped" : "owned";
    if (scope && isCounted) scope.push(this);
    else if (isCounted) this.watch();
    else if (canHoldInstances(this.target.type)) weakenSoon(this);
  }

  /** At the end of a native method, what SPVM holds too is only borrowed. */
  leaveScope(): void {
    if (this.claim !== "scoped") return;
    if (this.target.refCount === 1) return this.own();
    this.claim = "borrowed";
    release(this.target);
  }

  /** Arranges to give up the count that an owner has, now that the target is counted. */
  watch(): void {
    counting.add(this);
    weakenSoon(this);
    releaseAtExit(currentRuntime());
  }

  /** From now on, nothing here keeps the handle from being collected. */
  weaken(): void {
    if (!counting.has(this)) return remember(this.target);
    collected.register(this.reference, this);
    this.reference = new WeakRef(this.reference);
  }

  dispose(): void {
    const hasCount = counting.delete(this) || this.claim === "scoped";
    recent.delete(this);
    this.claim = "disposed";
    if (this.target.binding === this) this.target.binding = undefined;
    if (hasCount) release(this.target);
  }
}

/** A constructor that returns its argument lets a subclass put private fields on any object, a function too. */
const Given = function (object: object): object {
  return object;
} as unknown as new (object: object) => object;

class Handle extends Given {
  #binding: Binding | undefined;
  #methods: Map<object, unknown> | undefined;

  static stamp(handle: object, binding: Binding): void {
    new Handle(handle).#binding = binding;
  }

  static bindingOf(value: object): Binding | undefined {
    return #binding in value ? value.#binding : undefined;
  }

  static methodsOf(handle: Handle): Map<object, unknown> {
    return (handle.#methods ??= new Map());
  }
}

export function bindingOf(value: unknown): Binding | undefined {
  return (typeof value === "object" && value !== null) || typeof value === "function" ? Handle.bindingOf(value) : undefined;
}

/** Where a handle keeps the methods that were bound to it. */
export function boundMethodsOf(handle: object): Map<object, unknown> {
  return Handle.methodsOf(handle as Handle);
}

export function existingBinding(target: Bound): Binding | undefined {
  return target.binding;
}

const releasing = new WeakSet<Runtime>();

function releaseAtExit(runtime: Runtime): void {
  if (releasing.has(runtime)) return;
  releasing.add(runtime);
  runtime.exitHandlers.push(() => {
    for (const binding of counting) binding.dispose();
  });
}

/** Uncounted objects that JavaScript may still own. A class that is loaded later may make what they hold counted. */
let remembered: WeakRef<Bound>[] = [];
let sweepLength = 1024;

const containers = new WeakMap<BasicType, boolean>();

function canHoldInstances(type: BasicType): boolean {
  let known = containers.get(type);
  if (known === undefined) containers.set(type, (known = type.fields.some((field) => /^[A-Z]|^object/.test(field.type))));
  return known;
}

function remember(target: Instance): void {
  if (remembered.push(new WeakRef(target)) < sweepLength) return;
  remembered = remembered.filter((reference) => reference.deref());
  sweepLength = Math.max(remembered.length * 2, 1024);
}

/** The objects that JavaScript owns, except uncounted ones that can hold no others. */
export function ownedObjects(): Instance[] {
  const uncounted = remembered.map((reference) => reference.deref()).filter((target) => target?.binding?.claim === "owned");
  return [...(uncounted as Instance[]), ...Array.from([...recent, ...counting], ({ target }) => target)];
}
