// Native methods in JavaScript. A user's take and return JavaScript values; the standard library's, the runtime's own.
import { encodeUtf8 } from "../byte-text";
import { fail } from "../exceptions";
import type { NativeModule } from "../host";
import type { Runtime } from "../runtime";
import type { BasicType, MethodFunction } from "../types";
import type { ClassInfo, MethodInfo } from "../unit";
import { callingJs } from "./callees";
import type { JsFunction } from "./calls";
import { isFunctionClass } from "./crossing";
import { fromJsError } from "./errors";
import { HAS_BOUNDARY } from "./presence";

function loadModule(runtime: Runtime, type: BasicType): NativeModule | undefined {
  try {
    return runtime.host.loadNatives(type);
  } catch (thrown) {
    throw fromJsError(thrown);
  }
}

function findImplementation(runtime: Runtime, type: BasicType, name: string): JsFunction {
  const module = loadModule(runtime, type);
  const implementation = module && Object.hasOwn(module, name) ? module[name] : undefined;
  if (typeof implementation === "function") return implementation as JsFunction;
  const file = (type.info as ClassInfo).file.replace(/\.spvm$/, ".js");
  const reason = module ? (runtime.host.explainMissingNative?.(type, name) ?? `${file} exports no function "${name}"`) : `there is no file ${file}`;
  return fail(encodeUtf8(`the native method ${type.name}#${name} has no implementation: ${reason}`));
}

function bindInLibrary(runtime: Runtime, type: BasicType, name: string): MethodFunction {
  // A class with hundreds of like methods exports `nativeNamed`, which makes the ones that a program uses.
  const module = runtime.host.loadNatives(type) as (Record<string, MethodFunction> & { nativeNamed?(name: string): MethodFunction }) | undefined;
  return module?.[name] ?? module?.nativeNamed?.(name) ?? (() => findImplementation(runtime, type, name));
}

function bindUsers(runtime: Runtime, type: BasicType, name: string): MethodFunction {
  const info = type.info?.methods?.find((method) => method.name === name) as MethodInfo;
  if (isFunctionClass(type)) return callingJs(runtime, type, info, ({ pointer }) => pointer as JsFunction);
  let implementation: JsFunction | undefined;
  return callingJs(runtime, type, info, () => (implementation ??= findImplementation(runtime, type, name)));
}

export function bindNative(runtime: Runtime, type: BasicType, name: string): MethodFunction {
  return HAS_BOUNDARY && !type.info?.library ? bindUsers(runtime, type, name) : bindInLibrary(runtime, type, name);
}
