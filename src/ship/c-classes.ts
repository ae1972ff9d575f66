// Builds the classes in C of an application, or takes them from an archive, and lists the files that run them.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { ClassInfo } from "#runtime";
import type { NativeLibrary } from "../../runtime/c";
import { Cache } from "../host/cache";
import { DIST, loadNativeBuilder } from "../host/installation";
import type { BuildSettings, BuiltClass } from "../native/builder";
import type { FileList } from "./cargo";

/** A class that is ready to load. Its paths are absolute. */
export interface ReadyClass extends NativeLibrary {
  /** The user's shared libraries that it links to, which it finds beside itself. */
  sharedLibraries: string[];
}

export interface CarriedClasses {
  files: FileList;
  /** This and the paths in `classes` are keys of `files`. */
  bridge: string;
  classes: Record<string, NativeLibrary>;
}

/** What an application adds to the build of each of its classes. */
export interface Additions {
  includeDirectories: string[];
  libraryDirectories: string[];
  objectFiles: string[];
  buildType: string | undefined;
  rebuilds: boolean;
}

function digestOf(contents: Buffer[]): string {
  return contents.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest("hex").slice(0, 24);
}

/** The same for any two releases whose bridges to C can stand in for each other. */
export function bridgeDigest(): string {
  const folder = path.join(DIST, "c");
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => /\.[ch]$/.test(name)).sort();
  return digestOf(names.map((name) => fs.readFileSync(path.join(folder, name))));
}

export function buildSettings(directories: string[], additions: Additions): BuildSettings {
  return {
    directories,
    cache: new Cache(),
    rebuilds: additions.rebuilds,
    isPortable: true,
    adjust(config) {
      config.call("add_include_dir", additions.includeDirectories);
      config.call("add_lib_dir", additions.libraryDirectories);
      config.call("add_external_object_file", additions.objectFiles);
      if (additions.buildType) config.global.call("build_type", [additions.buildType]);
    },
  };
}

/** The system's own libraries are neither carried nor archived. */
export function isUsersFile(file: string): boolean {
  return !/^\/(?:usr\/)?lib(?:32|64)?\//.test(file);
}

/** A library is asked for by its soname, which is among the names of its file: `libz.so`, `libz.so.1` and `libz.so.1.3`. */
function namesOf(library: string): string[] {
  const [folder, base, real] = [path.dirname(library), path.basename(library), fs.realpathSync(library)];
  const stem = base.replace(/\.dylib$/, "");
  const files = fs.readdirSync(folder).filter((name) => name === base || name.startsWith(`${stem}.`)).map((name) => path.join(folder, name));
  return files.filter((file) => fs.existsSync(file) && fs.realpathSync(file) === real);
}

export function buildClass(info: ClassInfo, settings: BuildSettings): ReadyClass & BuiltClass {
  const built = loadNativeBuilder().buildNativeClass(info.name, info.path as string, settings);
  return { ...built, sharedLibraries: built.linkedFiles.filter((file) => /\.(?:so|dylib)$/.test(file) && isUsersFile(file)).flatMap(namesOf) };
}

/** What the machine that runs a class must have, since the class does not carry it. */
export function uncarriedLibraries({ systemLibraries, sharedLibraries }: ReadyClass): string[] {
  const isCarried = (name: string): boolean => sharedLibraries.some((file) => path.basename(file).startsWith(`lib${name}.`));
  // Node itself needs these.
  return systemLibraries.filter((name) => !isCarried(name) && !["c", "m", "dl", "pthread", "stdc++"].includes(name));
}

export function carryClasses(ready: Map<string, ReadyClass>, bridge: string): CarriedClasses {
  const files: FileList = new Map([["bridge.node", bridge]]);
  // Named by its contents, a library that several classes link to is there once.
  const addFile = (file: string): string => {
    const name = digestOf([fs.readFileSync(file)]) + path.extname(file);
    files.set(name, file);
    return name;
  };
  const classes = [...ready].map(([name, { library, companions, sharedLibraries, systemLibraries, usesCpp }]): [string, NativeLibrary] => {
    for (const file of sharedLibraries) files.set(path.basename(file), file);
    return [name, { library: addFile(library), companions: companions.map(addFile), systemLibraries, usesCpp }];
  });
  return { files, bridge: "bridge.node", classes: Object.fromEntries(classes) };
}
