// Calls from JavaScript to SPVM.
import { BOX_TYPES } from "../boxes";
import type { Value } from "../fields";
import { schedulerHooks } from "../host";
import { flushStdout, stdout } from "../output";
import { relinking, settle } from "../relink";
import type { Runtime } from "../runtime";
import type { BasicType, Instance, MethodFunction, Numeric, SpvmObject } from "../types";
import type { MethodInfo, NumericName } from "../unit";
import { handleFor } from "./classes";
import { Crossing, running } from "./crossing";
import { toJsError } from "./errors";
import { Mismatch, toTypeError } from "./mismatch";
import { readNumbers, type Reference, resultsOf, toNumber, toRef, writeNumbers } from "./numbers";
import { type Signature, signatureOf, type Slot } from "./signatures";
import { toJs } from "./to-js";
import { toMutableString, toObject } from "./to-spvm";

export type JsFunction = (...args: unknown[]) => unknown;

function finishCall(): void {
  try {
    if (running.callee === undefined) settle();
    flushStdout();
  } catch (thrown) {
    throw toJsError(thrown, finishCall);
  }
}

/** What every call from JavaScript does last. Usually that is nothing, so this stays small enough to inline. */
export function afterCall(): void {
  if (stdout.pending !== "" || relinking.isUnsettled) finishCall();
}

function passArgument({ form, type }: Slot, value: unknown, values: unknown[], crossing: Crossing): void {
  const { basic } = type;
  if (form === "number") values.push(toNumber(value, basic.numeric as NumericName));
  else if (form === "mulnum") writeNumbers(value, basic, values as Numeric[], values.length);
  else if (form === "mutable") values.push(toMutableString(value, crossing));
  else if (form !== "reference" || value === null) values.push(toObject(value, type, crossing));
  else {
    const ref = toRef(value, basic);
    values.push(ref);
    crossing.afterwards(() => Reflect.set(value as Reference, "value", readNumbers(basic, ref, 0)));
  }
}

/** A multi-numeric result must be taken before any other goroutine runs. */
function* finishing(body: Generator<void>, take: (returned: unknown) => void): Generator<void> {
  take(yield* body);
}

function unbound(method: ExportedMethod): JsFunction {
  return function general(this: unknown, ...args: unknown[]): unknown {
    return method.call(this, args, general);
  };
}

/** One method as JavaScript sees it. It outlives the code that it calls, which each relinking replaces. */
export class ExportedMethod {
  readonly owner: BasicType;
  readonly info: MethodInfo;
  /** Absent until something reaches the method. */
  code: MethodFunction | undefined;
  /** Takes the invocant as `this`. */
  readonly general: JsFunction;
  private readonly runtime: Runtime;
  private signature: Signature | undefined;

  constructor(runtime: Runtime, owner: BasicType, info: MethodInfo) {
    this.runtime = runtime;
    this.owner = owner;
    this.info = info;
    this.code = owner.methods.get(info.name);
    this.general = unbound(this);
  }

  get label(): string {
    return `${this.owner.name}#${this.info.name}`;
  }

  /** `entry` is the function that JavaScript called. */
  call(invocant: unknown, args: unknown[], entry: JsFunction): unknown {
    const code = this.code ?? this.compile();
    const crossing = new Crossing();
    try {
      const values = this.convertArguments(invocant, args, crossing, entry);
      try {
        return this.convertResult(code(...values), crossing);
      } catch (thrown) {
        throw toJsError(thrown, entry);
      } finally {
        crossing.update();
      }
    } finally {
      crossing.end();
      afterCall();
    }
  }

  /** Runs the method as a goroutine. Even a wrong argument only rejects the promise. */
  async callAsync(invocant: unknown, args: unknown[], entry: JsFunction): Promise<unknown> {
    if (!this.code) this.compile();
    const crossing = new Crossing();
    relinking.asyncCalls++;
    try {
      const values = this.convertArguments(invocant, args, crossing, entry);
      let result: unknown;
      const take = (returned: unknown): void => {
        // The goroutine may be running inside a native method that waits, whose scope has nothing to do with it.
        const { callee } = running;
        running.callee = undefined;
        result = this.convertResult(returned, crossing);
        running.callee = callee;
      };
      const start = (): unknown => {
        const generator = this.owner.generators.get(this.info.name);
        return generator ? finishing(generator(...values) as Generator<void>, take) : take((this.code as MethodFunction)(...values));
      };
      try {
        await (schedulerHooks.runAsync?.(start) ?? Promise.resolve().then(start));
      } catch (thrown) {
        throw toJsError(thrown, entry);
      } finally {
        crossing.update();
      }
      return result;
    } finally {
      relinking.asyncCalls--;
      crossing.end();
      afterCall();
    }
  }

  private compile(): MethodFunction {
    this.runtime.host.demandMethod?.(this.owner, this.info.name);
    if (!this.code) throw new TypeError(`${this.label} is not in this program: nothing that was bundled calls it`);
    return this.code;
  }

  private convertArguments(invocant: unknown, args: unknown[], crossing: Crossing, entry: JsFunction): unknown[] {
    const { parameters, least, most } = (this.signature ??= signatureOf(this.runtime, this.info));
    const values: unknown[] = [];
    let count = args.length;
    if (most !== Infinity) while (count > least && args[count - 1] === undefined) count--;
    let slot: Slot | undefined;
    try {
      if (count < least || count > most) throw this.wrongCount(count, this.signature);
      if (!this.info.static && values.push(toObject(invocant, this.owner, crossing)) && values[0] === null) throw new Mismatch(invocant);
      for (let index = 0; index < count && index < parameters.length; index++) {
        slot = parameters[index];
        // JavaScript applies the default of a parameter that is given undefined.
        if (slot.form === "rest") passArgument(slot, args.slice(index), values, crossing);
        else if (index >= least && args[index] === undefined) values.push(undefined);
        else passArgument(slot, args[index], values, crossing);
      }
      return values;
    } catch (thrown) {
      const subject = `the ${slot ? `argument ${slot.name}` : "invocant"} of ${this.label}`;
      const error = toTypeError(thrown, subject, slot?.typeName ?? this.owner.name, slot?.name ?? "it");
      if (!(error instanceof Error)) throw toJsError(error, entry);
      if (error !== thrown || !slot) Error.captureStackTrace?.(error, entry);
      throw error;
    }
  }

  private wrongCount(count: number, { parameters, least, most }: Signature): TypeError {
    const wanted = count < least ? least : most;
    const bound = least === most ? "" : count < least ? "at least " : "at most ";
    const declared = parameters.map(({ name, typeName }) => `${name} : ${typeName}`).join(", ");
    return new TypeError(`${this.label} takes ${bound}${wanted} argument${wanted === 1 ? "" : "s"} (${declared}), but is given ${count}`);
  }

  private convertResult(result: unknown, crossing: Crossing): unknown {
    const { form, type } = (this.signature as Signature).result;
    if (form === "number") return result;
    if (form === "void") return undefined;
    if (form === "mulnum") return readNumbers(type.basic, resultsOf(type.basic), 0);
    crossing.adopt(result as SpvmObject | null);
    // Whoever calls Float.new wants the object.
    const wantsBox = result !== null && type === this.owner && type.name !== "Bool" && BOX_TYPES.has(type.name);
    return wantsBox ? handleFor(result as Instance, false) : toJs(result as Value, crossing);
  }
}

const exportedMethods = new WeakMap<BasicType, ExportedMethod[]>();

/** The methods of a class that JavaScript can call at all. */
export function exportMethods(runtime: Runtime, type: BasicType): ExportedMethod[] {
  let methods = exportedMethods.get(type);
  if (methods) return methods;
  const callable = (type.info?.methods ?? []).filter(({ name }) => name !== "INIT" && name !== "END" && name !== "DESTROY");
  methods = callable.map((info) => new ExportedMethod(runtime, type, info));
  exportedMethods.set(type, methods);
  return methods;
}

/** Points what JavaScript already holds at a class's new code. */
export function refreshExports(type: BasicType): void {
  for (const method of exportedMethods.get(type) ?? []) method.code = type.methods.get(method.info.name);
}
