// Calls from JavaScript to SPVM.
import type { Value } from "../fields";
import { release, retain } from "../lifetime";
import { flushStdout } from "../output";
import type { Runtime } from "../runtime";
import type { BasicType, MethodFunction, SpvmObject } from "../types";
import type { MethodInfo, ParameterInfo } from "../unit";
import { toJsError } from "./errors";
import { describeValue, Mismatch, toJs, toObject, toSpvm } from "./values";

function compiledMethod(runtime: Runtime, type: BasicType, name: string): MethodFunction {
  if (!type.methods.has(name)) runtime.host.demandMethod?.(type, name);
  const method = type.methods.get(name);
  if (!method) throw new TypeError(`${type.name}#${name} has no implementation`);
  return method;
}

export function exportMethod(runtime: Runtime, type: BasicType, info: MethodInfo): (...args: unknown[]) => unknown {
  const label = `${type.name}#${info.name}`;
  const { parameters } = info;
  const isVariadic = parameters.at(-1)?.type === "object...";

  function convert(parameter: ParameterInfo, value: unknown): Value {
    try {
      return toSpvm(value, runtime.type(parameter.type));
    } catch (thrown) {
      if (!(thrown instanceof Mismatch)) throw thrown;
      // oxlint-disable-next-line preserve-caught-error
      throw new TypeError(`the argument ${parameter.name} of ${label} must be ${parameter.type}, but it is ${describeValue(thrown.found)}`);
    }
  }

  function convertAll(args: unknown[]): Value[] {
    const required = parameters.filter(({ defaultValue, type }) => defaultValue === undefined && type !== "object...").length;
    if (args.length < required || (!isVariadic && args.length > parameters.length)) {
      throw new TypeError(`${label} takes ${required}${required < parameters.length ? ` to ${parameters.length}` : ""} arguments, but is given ${args.length}`);
    }
    return parameters.slice(0, args.length).map((parameter, index) => convert(parameter, parameter.type === "object..." ? args.slice(index) : args[index]));
  }

  return function entry(this: unknown, ...args: unknown[]): unknown {
    const method = compiledMethod(runtime, type, info.name);
    const values = info.static ? convertAll(args) : [toObject(this, type), ...convertAll(args)];
    const objects = values.filter((value): value is SpvmObject => typeof value === "object" && value !== null).map(retain);
    try {
      const result = method(...values) as Value | undefined;
      if (typeof result === "object" && result !== null) objects.push(result);
      return info.returnType === "void" ? undefined : toJs(result);
    } catch (thrown) {
      throw toJsError(thrown, entry);
    } finally {
      for (const object of objects) release(object);
      flushStdout();
    }
  };
}
