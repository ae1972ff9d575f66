// What JavaScript holds in place of an SPVM class or object.
import { getClassVar, setClassVar, setField, type Value } from "../fields";
import { bringUpToDate, relinking } from "../relink";
import { currentRuntime } from "../runtime";
import type { BasicType, Instance } from "../types";
import type { TypeName } from "../unit";
import { afterCall, type ExportedMethod, exportMethods, type JsFunction } from "./calls";
import { Crossing, running } from "./crossing";
import { describeValue, toTypeError } from "./mismatch";
import { Binding, bindingOf, boundMethodsOf, existingBinding } from "./ownership";
import { snapshotOf } from "./snapshot";
import { toJs } from "./to-js";
import { toSpvm } from "./to-spvm";

interface ExportedClass {
  prototype: object;
}

const INSPECT = Symbol.for("nodejs.util.inspect.custom");

const classes = new WeakMap<BasicType, ExportedClass>();

function define(holder: object, name: PropertyKey, value: unknown, enumerable = false): void {
  Object.defineProperty(holder, name, { value, enumerable, writable: true, configurable: true });
}

function named<T extends object>(fn: T, name: string): T {
  return Object.defineProperty(fn, "name", { value: name, configurable: true });
}

function mayCall({ info, owner }: ExportedMethod): boolean {
  const caller = running.callee?.owner;
  return info.access === "public" || caller === owner || (info.access === "protected" && caller !== undefined && owner.accepts(caller));
}

function withAsync(entry: JsFunction, method: ExportedMethod, invocant: object | null): JsFunction {
  const async: JsFunction = (...args) => method.callAsync(invocant, args, async);
  (entry as JsFunction & { async?: JsFunction }).async = async;
  return entry;
}

function defineClassMethod(exported: object, method: ExportedMethod): void {
  const { name, access } = method.info;
  // A function's own `prototype` cannot be replaced.
  if (name === "prototype") return;
  const { entries } = method.owner;
  const entry = withAsync(named(Object.hasOwn(entries, name) ? entries[name](method) : method.general, name), method, null);
  if (access === "public") define(exported, name, entry, true);
  else Object.defineProperty(exported, name, { get: () => (mayCall(method) ? entry : undefined) });
}

function bind(method: ExportedMethod, handle: object): JsFunction {
  const bound: JsFunction = (...args) => method.call(handle, args, bound);
  return withAsync(bound, method, handle);
}

/** A method comes bound to its object, so that `object.method.async` knows the object too. */
function defineInstanceMethod(prototype: object, method: ExportedMethod): void {
  const { name } = method.info;
  Object.defineProperty(prototype, name, {
    configurable: true,
    get(this: object): unknown {
      if (!mayCall(method)) return undefined;
      if (!bindingOf(this)) return method.general;
      const methods = boundMethodsOf(this);
      return methods.get(method) ?? methods.set(method, bind(method, this)).get(method);
    },
    set(this: object, value: unknown) {
      define(this, name, value);
    },
  });
}

function requireNative(type: BasicType, what: string, help = ""): void {
  const caller = running.callee?.owner;
  if (!caller || !type.accepts(caller)) throw new TypeError(`only a native method of ${type.name} can ${what}${help}`);
}

function targetOf(handle: unknown): Instance {
  const binding = bindingOf(handle);
  if (!binding?.isUsable) throw new TypeError(`cannot use a field of ${describeValue(handle)}`);
  return bringUpToDate(binding);
}

interface Variable {
  property: string;
  label: string;
  typeName: TypeName;
  read(handle: unknown): unknown;
  write(handle: unknown, value: Value): void;
}

function defineVariable(holder: object, type: BasicType, { property, label, typeName, read, write }: Variable): void {
  Object.defineProperty(holder, property, {
    configurable: true,
    get(this: unknown): unknown {
      requireNative(type, `read ${label}`);
      return toJs(read(this) as Value, new Crossing());
    },
    set(this: unknown, value: unknown) {
      requireNative(type, `set ${label}`);
      const crossing = new Crossing();
      try {
        write(this, toSpvm(value, currentRuntime().type(typeName), crossing));
      } catch (thrown) {
        throw toTypeError(thrown, `${label} of ${type.name}`, typeName, "the value");
      } finally {
        crossing.end();
      }
    },
  });
}

/** What only the class's own native methods can use. No method's name has a `$`. */
function defineInternals(exported: ExportedClass, type: BasicType): void {
  for (const { name, type: typeName } of type.info?.classVars ?? []) {
    const variable: Variable = {
      property: name, label: `the class variable ${name}`, typeName,
      read: () => getClassVar(type, name), write: (_, value) => setClassVar(type, name, value),
    };
    for (const holder of [exported, exported.prototype]) defineVariable(holder, type, variable);
  }
  for (const { name, type: typeName } of type.fields) {
    defineVariable(exported.prototype, type, {
      property: `$${name}`, label: `the field "${name}"`, typeName, read: (handle) => targetOf(handle)[`$${name}`],
      write: (handle, value) => setField(targetOf(handle), name, value),
    });
  }
  if (!type.info?.pointer) return;
  Object.defineProperty(exported.prototype, "pointer", {
    configurable: true,
    get(this: unknown): unknown {
      requireNative(type, "read the pointer");
      return targetOf(this).pointer;
    },
    set(this: unknown, value: unknown) {
      requireNative(type, "set the pointer");
      targetOf(this).pointer = value;
    },
  });
}

function rootPrototype(base: object): object {
  const prototype = Object.create(base) as object;
  // A test runner's realm may lack what Node 20 adds to Symbol.
  define(prototype, Symbol.dispose ?? Symbol.for("nodejs.dispose"), function (this: unknown): void {
    bindingOf(this)?.dispose();
    afterCall();
  });
  define(prototype, INSPECT, function (this: unknown, depth: number | null): unknown {
    const binding = bindingOf(this);
    if (!binding) return {};
    return binding.isUsable ? snapshotOf(binding.target, depth ?? Infinity) : `[${binding.describe()}]`;
  });
  return prototype;
}

function anonMethodOf(type: BasicType): ExportedMethod | undefined {
  return type.info?.anon ? exportMethods(currentRuntime(), type).find(({ info }) => info.name === "") : undefined;
}

/** A function whose properties are the class methods, and whose prototype has the instance methods. */
export function exportClass(type: BasicType): ExportedClass {
  const existing = classes.get(type);
  if (existing) return existing;
  const runtime = currentRuntime();
  const exported = named(function (): object {
    requireNative(type, "make an object with new", type.info?.methods?.some(({ name }) => name === "new") ? `; call ${type.name}.new()` : "");
    return handleFor(runtime.instantiate(type.name), false);
  }, type.name);
  const prototype: object = type.parent
    ? Object.create(exportClass(type.parent).prototype)
    : rootPrototype(anonMethodOf(type) ? Function.prototype : Object.prototype);
  exported.prototype = prototype;
  define(prototype, "constructor", exported);
  if (!type.info?.library && type.info?.methods?.some(({ native }) => native)) defineInternals(exported, type);
  for (const method of exportMethods(runtime, type)) {
    const { name, parameters, access, returnType } = method.info;
    if (method.info.static) defineClassMethod(exported, method);
    else if (name !== "") defineInstanceMethod(prototype, method);
    if (name !== "to_string" || method.info.static || access !== "public" || parameters.length > 0 || returnType !== "string") continue;
    define(prototype, "toString", function (this: unknown): unknown {
      return method.general.call(this);
    });
  }
  define(exported, INSPECT, () => `[SPVM class ${type.name}: ${Object.keys(exported).join(", ") || "no class methods"}]`);
  classes.set(type, exported);
  return exported;
}

function newHandle(type: BasicType): object {
  const { prototype } = exportClass(type);
  const method = anonMethodOf(type);
  if (!method) return Object.create(prototype);
  const callable: JsFunction = (...args) => method.call(callable, args, callable);
  return Object.setPrototypeOf(withAsync(callable, method, callable), prototype);
}

/** The same object gives the same handle, for as long as JavaScript has that. */
export function handleFor(target: Instance, borrows: boolean): object {
  let binding = existingBinding(target);
  let handle = binding?.handle;
  if (!binding || !handle) {
    handle = newHandle(target.type);
    binding = new Binding(target, handle);
    binding.revision = relinking.revision;
  }
  if (!borrows) binding.own(running.callee?.scope);
  return handle;
}
