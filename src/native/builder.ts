// Builds native classes written in C, C++ or CUDA. This is dist/native-builder.js, which `loadNativeBuilder()` loads on demand.
//
//   buildNativeClass("My::Class", "/lib/SPVM/My/Class.spvm", settings)    the files that the class consists of
//   buildBridge(settings)                                                 the Node addon that every such class is called through
//   readConfig(file)                                                      see config.ts
//
// Each throws a BuildError, and builds only what the cache lacks. To run a class, an application needs the bridge, the class's
// `library` and its `companions`, and dist/native-runtime.js (runtime/c/index.ts), which needs no compiler and nothing from src/.
import fs from "node:fs";
import path from "node:path";
import { type BasicType, encodeUtf8, fail, type MethodFunction } from "#runtime";
import type { NativeLibrary } from "../../runtime/c";
import { type Compilation, compilationOf, includeDirectories, isCpp, LIBRARY_EXTENSION, linkingOf } from "./commands";
import { type Config, findConfig, newConfig, readConfig } from "./config";
import { BuildError } from "./perl-parser";
import { Workshop } from "./workshop";

export { BuildError, findConfig, readConfig };

export interface BuildSettings {
  /** The folders that hold `A/B.spvm`, where resources are looked for. */
  directories: string[];
  /** The compile cache, for its `folderFor`. */
  cache: { folderFor(label: string, key: string): string | undefined };
  /** Build even what the cache has. */
  rebuilds?: boolean;
  /** The class will run elsewhere, with the shared libraries that it links to beside it. */
  isPortable?: boolean;
  /** Adds what a whole application asks for to the config of each class. */
  adjust?(config: Config): void;
}

export interface BuiltClass extends NativeLibrary {
  /** The object files that `library` was linked from, each with its source. Those of its resources are among them. */
  objects: { source: string; file: string }[];
  /** The folders of its own headers and its resources', where they exist. */
  includeDirectories: string[];
  /** The user's own object files and libraries that it was linked with. */
  linkedFiles: string[];
}

/** Where the build puts spvm_native.h and the source of the bridge. */
const SUPPORT_DIRECTORY = path.join(__dirname, "c");
const SOURCE_EXTENSIONS = ["c", "cpp", "cc", "cu"];

let temporaryRoot: string | undefined;

/** Without a cache that is safe to run code from, what is built lasts as long as the process. */
function temporaryFolder(): string {
  if (temporaryRoot === undefined) {
    const root = fs.mkdtempSync(path.join((require("node:os") as typeof import("node:os")).tmpdir(), "spvm-js-"));
    const { pid } = process;
    process.on("exit", () => process.pid === pid && fs.rmSync(root, { recursive: true, force: true }));
    temporaryRoot = root;
  }
  return fs.mkdtempSync(path.join(temporaryRoot, "class-"));
}

function inWorkshop<T>(label: string, key: string, { cache, rebuilds = false }: BuildSettings, work: (workshop: Workshop) => T): T {
  if (process.platform === "win32") {
    throw new BuildError("native classes in C are not supported on Windows; use WSL, or write the methods in JavaScript");
  }
  const workshop = new Workshop(cache.folderFor(label, `${process.platform} ${process.arch} ${key}`) ?? temporaryFolder(), rebuilds);
  try {
    const result = work(workshop);
    workshop.forgetUnused();
    return result;
  } finally {
    workshop.close();
  }
}

/** A class without a config gets the usual one for the language of its source. */
function configOf(stem: string, settings: BuildSettings): Config {
  const file = findConfig(stem);
  if (!file) return newConfig(`${stem}.config`, "new") as Config;
  return readConfig(file, (className, user) => configOf(stemOfClass(className, user, settings), settings));
}

function mainSourceOf(stem: string, config: Config): string | undefined {
  const extension = config.text("ext");
  return (extension ? [extension] : SOURCE_EXTENSIONS).map((candidate) => `${stem}.${candidate}`).find((file) => fs.existsSync(file));
}

function stemOfClass(className: string, user: Config, { directories }: BuildSettings): string {
  const stems = directories.map((directory) => path.resolve(directory, ...className.split("::")));
  const stem = stems.find(findConfig);
  if (stem) return stem;
  throw new BuildError(`${user.file} needs ${className}, whose config is at none of: ${stems.map((tried) => `${tried}.config`).join(", ")}`);
}

/** The configs of the resources that `config` uses, and of theirs. */
function resourcesOf(config: Config): Config[] {
  const found = new Map([["", config]]);
  for (const user of found.values()) {
    for (const [name, resource] of user.resources) if (!found.has(name)) found.set(name, resource.config);
  }
  return [...found.values()].slice(1);
}

function listedSources(config: Config): string[] {
  return config.list("source_files").map((name) => {
    const source = path.resolve(config.nativeDirectory, "src", name);
    if (!fs.existsSync(source)) throw new BuildError(`${config.file} adds the source file "${name}", but there is no ${source}`);
    return source;
  });
}

function unlistedSources(config: Config): string[] {
  const folder = `${config.nativeDirectory}/src`;
  if (config.list("source_files").length > 0 || !fs.existsSync(folder)) return [];
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names.filter((name) => isCpp(name) || /\.cu?$/.test(name)).sort().map((name) => path.join(folder, name));
}

/** `users` are the classes whose `link_to` led here. */
export function buildNativeClass(className: string, classFile: string, settings: BuildSettings, users: string[] = []): BuiltClass {
  const stem = path.resolve(classFile.replace(/\.spvm$/, ""));
  const config = configOf(stem, settings);
  settings.adjust?.(config);
  const main = mainSourceOf(stem, config);
  if (!main) throw new BuildError(`there is no file ${stem}.${config.text("ext") ?? "c"} for the native methods of ${className}`);
  const partner = config.text("link_to");
  if (partner && users.includes(partner)) throw new BuildError(`${config.file} links to ${partner}, which links back to it`);
  const linked = partner ? buildNativeClass(partner, stemOfClass(partner, config, settings), settings, [...users, className]) : undefined;

  const resources = resourcesOf(config);
  const configs = [config, ...resources];
  const includes = [...resources.flatMap(includeDirectories), path.join(SUPPORT_DIRECTORY, "include")];
  const compilationsOf = (owner: Config, sources: string[]): Compilation[] => sources.map((source) => compilationOf(owner, source, includes));
  const listed = [...compilationsOf(config, [main]), ...configs.flatMap((owner) => compilationsOf(owner, listedSources(owner)))];
  const unlisted = compilationsOf(config, unlistedSources(config));

  return inWorkshop(className.replaceAll("::", "-"), stem, settings, (workshop) => {
    const objects = listed.map((compilation) => ({ source: compilation.source, file: workshop.compile(compilation) }));
    // A config that lists no sources leaves it open whether those in src/ are to be compiled, or only included by others.
    const needed = unlisted.filter(({ source }) => !workshop.hasRead(source));
    objects.push(...needed.map((compilation) => ({ source: compilation.source, file: workshop.compile(compilation) })));
    const name = `${path.basename(stem)}.${LIBRARY_EXTENSION}`;
    const linking = linkingOf(configs, [...listed, ...needed], settings.isPortable);
    return {
      library: workshop.link(linking, objects.map(({ file }) => file), name),
      companions: linked ? [...linked.companions, linked.library] : [],
      systemLibraries: configs.flatMap((owner) => owner.libraries()).filter(({ isStatic }) => !isStatic).map((library) => library.name),
      usesCpp: objects.some(({ source }) => !source.endsWith(".c")) || config.text("language") === "cpp",
      objects,
      linkedFiles: [...linking.inputs, ...(linked?.linkedFiles ?? [])],
      includeDirectories: configs.map((owner) => `${owner.nativeDirectory}/include`).filter((folder) => fs.existsSync(folder)),
    };
  });
}

export function buildBridge(settings: BuildSettings): string {
  const source = path.join(SUPPORT_DIRECTORY, "bridge.c");
  const libraries = process.platform === "linux" ? ["dl"] : [];
  const config = newConfig(source, "new_gnu11", ["optimize", "-O1", "libs", libraries]) as Config;
  const compilation = compilationOf(config, source, [path.join(SUPPORT_DIRECTORY, "include")]);
  return inWorkshop("bridge", source, settings, (workshop) => workshop.link(linkingOf([config], []), [workshop.compile(compilation)], "bridge.node"));
}

let bridge: string | undefined;

/** For `Host#loadC`. What goes wrong becomes an exception of the program's. */
export function buildAndLoad(type: BasicType, settings: BuildSettings): (methodName: string) => MethodFunction {
  const { loadNativeClass } = require(path.join(__dirname, "native-runtime.js")) as typeof import("../../runtime/c");
  try {
    const built = buildNativeClass(type.name, type.info?.path as string, settings);
    return loadNativeClass(type, (bridge ??= buildBridge(settings)), built);
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    return fail(encodeUtf8(error.message), "Error::Compile");
  }
}
