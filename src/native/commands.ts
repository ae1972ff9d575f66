// Turns configs into the commands that compile and link a class. A command is a list of arguments, and no shell sees it.
import fs from "node:fs";
import path from "node:path";
import { BUILD_TYPES, COMPILER_FLAG_FIELDS, type Config, type Library, LINKER_FLAG_FIELDS } from "./config";
import { BuildError } from "./perl-parser";

export interface Compilation {
  source: string;
  /** Without the source and the output. */
  command: string[];
}

export interface Linking {
  /** What comes before the object files, and what comes after them. */
  command: string[];
  libraries: string[];
  /** Files of the user's that the linker reads. */
  inputs: string[];
}

const IS_MAC = process.platform === "darwin";
export const LIBRARY_EXTENSION = IS_MAC ? "dylib" : "so";

export function isCpp(source: string): boolean {
  return /\.(?:cpp|cc|cxx|mm)$/.test(source);
}

/** One entry of a config may hold several flags. A define or a path keeps its spaces. */
function splitFlags(entry: string): string[] {
  return entry.trim().split(/\s+(?=-)/).flatMap((piece) => {
    if (/^(?:-[DIL]\S|-Wl,|[^-])/.test(piece)) return [piece];
    return (piece.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
  });
}

function defaultCompiler(forCpp: boolean): string[] {
  return (process.env[forCpp ? "CXX" : "CC"]?.trim() || (forCpp ? "c++" : "cc")).split(/\s+/);
}

export function isNvcc(tool: string): boolean {
  return path.basename(tool) === "nvcc";
}

/** nvcc takes the host compiler's flags only when they are handed through. */
function command(tool: string[], flags: string[]): string[] {
  if (!isNvcc(tool[0])) return [...tool, ...flags];
  return [...tool, ...flags.flatMap((flag, index) => {
    if (/^(?:-X\w+|--\w+-options)$/.test(flags[index - 1] ?? "")) return [flag];
    if (flag.startsWith("-Wl,")) return ["-Xlinker", flag.slice("-Wl,".length)];
    return /^-(?:fPIC|pthread|Os)$/.test(flag) ? ["-Xcompiler", flag] : [flag];
  })];
}

export function includeDirectories(config: Config): string[] {
  return [...config.list("include_dirs"), ...config.list("resource_include_dirs"), `${config.nativeDirectory}/include`]
    .map((folder) => path.resolve(folder));
}

export function compilationOf(config: Config, source: string, moreIncludes: string[]): Compilation {
  const buildType = config.global.text("build_type") ?? "Release";
  const chosen = config.text("cc") ?? (source.endsWith(".cu") ? "nvcc" : undefined);
  const usesCpp = isCpp(source) || config.text("language") === "cpp";
  const standard = config.text("std")?.replace(/^cpp(?=\d)/, "c++").replace(/^cpp$/, "");
  const flags = [
    ...splitFlags(config.text("optimize") ?? (BUILD_TYPES[buildType] as string)),
    // A C standard means nothing to a C++ file that a C class lists.
    ...(standard && !(isCpp(source) && !standard.includes("++")) ? [`-std=${standard}`] : []),
    ...COMPILER_FLAG_FIELDS.filter((name) => name !== "ndebug_ccflags" || buildType !== "Debug")
      .flatMap((name) => config.list(name)).flatMap(splitFlags),
    ...config.list("defines").map((define) => `-D${define}`),
    ...[...includeDirectories(config), ...moreIncludes].map((folder) => `-I${folder}`),
  ];
  return { source, command: command(chosen ? [chosen] : defaultCompiler(usesCpp), flags) };
}

function findLibrary({ name, file, isStatic }: Library, folders: string[]): string | undefined {
  if (file) return path.resolve(file);
  const names = (isStatic ? ["a"] : [LIBRARY_EXTENSION, "a"]).map((extension) => `lib${name}.${extension}`);
  return folders.flatMap((folder) => names.map((candidate) => path.join(folder, candidate))).find((candidate) => fs.existsSync(candidate));
}

function libraryFlags(library: Library, folders: string[]): string[] {
  const { name, isStatic, isAbsolute } = library;
  const file = findLibrary(library, folders);
  if (file && (isStatic || isAbsolute)) return [file];
  if (isAbsolute) {
    throw new BuildError(`the library "${name}" is in none of the folders that add_lib_dir names: ${folders.join(", ") || "it names none"}`);
  }
  return isStatic && !IS_MAC ? ["-Wl,-Bstatic", `-l${name}`, "-Wl,-Bdynamic"] : [`-l${name}`];
}

/** `configs` are the class's own, then those of its resources. */
export function linkingOf(configs: Config[], compilations: Compilation[], isPortable = false): Linking {
  const [own] = configs;
  const nvcc = compilations.map(({ command: [tool] }) => tool).find(isNvcc);
  const chosen = own.text("ld") ?? nvcc;
  const usesCpp = compilations.some(({ source }) => isCpp(source)) || configs.some((config) => config.text("language") === "cpp");
  const tool = chosen ? [chosen] : defaultCompiler(usesCpp);
  const folders = configs.flatMap((config) => config.list("lib_dirs")).map((folder) => path.resolve(folder));
  const libraries = configs.flatMap((config) => config.libraries()).filter(({ name, file }) => name || file);
  const objects = configs.flatMap((config) => config.list("external_object_files")).map((file) => path.resolve(file));
  // Node exports zlib, SQLite and more. A class that brings its own copy of one must call that copy.
  const binding = IS_MAC ? "-Wl,-undefined,dynamic_lookup" : "-Wl,-Bsymbolic-functions";
  const found = libraries.flatMap((library) => findLibrary(library, folders) ?? []);
  // On another machine, anyone might own the folders of this one. nvcc cannot pass a `$` on, so it keeps them.
  const beside = found.some((file) => file.endsWith(`.${LIBRARY_EXTENSION}`)) ? [IS_MAC ? "@loader_path" : "$ORIGIN"] : [];
  const searched = isPortable && !isNvcc(tool[0]) ? beside : folders;
  return {
    command: command(tool, [...splitFlags(own.text("ld_optimize") ?? ""), binding]),
    libraries: command(tool, [
      ...objects,
      ...folders.map((folder) => `-L${folder}`),
      ...searched.map((folder) => `-Wl,-rpath,${folder}`),
      ...LINKER_FLAG_FIELDS.flatMap((name) => (name === "ldflags" ? configs : [own]).flatMap((config) => config.list(name))).flatMap(splitFlags),
      ...libraries.flatMap((library) => libraryFlags(library, folders)),
      "-lm",
    ]).slice(tool.length),
    inputs: [...objects, ...found],
  };
}
