// Loads the classes in C that a program carries.
import { type BasicType, currentRuntime, type MethodFunction } from "#runtime";
import { loadNativeClass, type NativeLibrary } from "../c";
import { type Cargo, withUnpacked } from "./carried";

type Finder = (methodName: string) => MethodFunction;

/** For `Host#loadC`. The files that `bridge` and `classes` name are those of `cargo`. */
export function carriedClasses(cargo: Cargo, bridge: string, classes: Record<string, NativeLibrary>): (type: BasicType) => Finder {
  let finders: Map<string, Finder> | undefined;
  const load = (folder: string, name: string, built: NativeLibrary): Finder => {
    const [library, ...companions] = [built.library, ...built.companions].map((file) => `${folder}/${file}`);
    try {
      return loadNativeClass(currentRuntime().basicType(name), `${folder}/${bridge}`, { ...built, library, companions });
    } catch (thrown) {
      return () => {
        throw thrown;
      };
    }
  };
  // All are loaded at once, so that a library that two of them share is loaded once. One that fails does so when it is used.
  return ({ name }) => {
    finders ??= withUnpacked(cargo, (folder) => new Map(Object.entries(classes).map(([other, built]) => [other, load(folder, other, built)])));
    return finders.get(name) as Finder;
  };
}
