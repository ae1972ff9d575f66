// Native methods in C. A class is built and loaded when one of them is first called.
import { fail } from "../exceptions";
import type { Runtime } from "../runtime";
import type { BasicType, MethodFunction } from "../types";

const loaded = new WeakMap<BasicType, (methodName: string) => MethodFunction>();

export function bindInC({ host }: Runtime, type: BasicType, name: string): MethodFunction {
  let method: MethodFunction | undefined;
  const load = (): MethodFunction => {
    const find = loaded.get(type) ?? host.loadC?.(type) ?? fail(`the native methods of ${type.name} are in C, which cannot run here`);
    loaded.set(type, find);
    return (method = find(name));
  };
  return (...values) => (method ?? load())(...values);
}
