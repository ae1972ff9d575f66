// Native methods in JavaScript. A user's take and return JavaScript values; the standard library's, the runtime's own.
import { encodeUtf8 } from "../byte-text";
import { fail } from "../exceptions";
import type { Value } from "../fields";
import { flushStdout } from "../output";
import type { Runtime } from "../runtime";
import type { BasicType, MethodFunction } from "../types";
import type { ClassInfo, MethodInfo } from "../unit";
import { describeValue, Mismatch, toJs, toSpvm } from "./values";

function findImplementation(runtime: Runtime, type: BasicType, name: string): MethodFunction {
  const module = runtime.host.loadNatives(type);
  const implementation = module && Object.hasOwn(module, name) ? module[name] : undefined;
  if (typeof implementation === "function") return implementation as MethodFunction;
  const file = (type.info as ClassInfo).file.replace(/\.spvm$/, ".js");
  const reason = module ? `${file} exports no function "${name}"` : `there is no file ${file}`;
  return fail(encodeUtf8(`the native method ${type.name}#${name} has no implementation: ${reason}`));
}

function convertResult(runtime: Runtime, label: string, info: MethodInfo, result: unknown): Value | undefined {
  if (info.returnType === "void") return undefined;
  try {
    return toSpvm(result, runtime.type(info.returnType));
  } catch (thrown) {
    if (!(thrown instanceof Mismatch)) throw thrown;
    return fail(encodeUtf8(`the native method ${label} must return ${info.returnType}, but it returned ${describeValue(thrown.found)}`));
  }
}

export function bindNative(runtime: Runtime, type: BasicType, name: string): MethodFunction {
  const classInfo = type.info as ClassInfo;
  if (classInfo.library) return (runtime.host.loadNatives(type)?.[name] as MethodFunction | undefined) ?? (() => findImplementation(runtime, type, name));
  const info = classInfo.methods?.find((method) => method.name === name) as MethodInfo;
  let implementation: MethodFunction | undefined;
  return (...values: unknown[]): unknown => {
    implementation ??= findImplementation(runtime, type, name);
    const args = (values as Value[]).map(toJs);
    // It may write to the console itself.
    flushStdout();
    return convertResult(runtime, `${type.name}#${name}`, info, info.static ? implementation(...args) : implementation.apply(args[0], args.slice(1)));
  };
}
