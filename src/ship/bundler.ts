// Runs the bundler over the runtime's modules and the user's native methods.
import { realpathSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { OutputChunk, OutputOptions, Plugin } from "rolldown";
import type { ClassInfo } from "#runtime";
import { DIST } from "../host/installation";
import { type FileList, filesOfPackage, type Hold } from "./cargo";
import { ShipError } from "./errors";

/** The runtime and the library's native methods, one ES module for each source file, so that what is not used can be left out. */
export function runtimeModule(name: string): string {
  return path.join(DIST, "modules", `${name}.mjs`);
}

/** A variable around the bundle, which has what `require("spvm-js")` gives. */
export const API_VARIABLE = "spvm$api";

/** The library's dependencies that have addons. */
const CARRIED_PACKAGES = ["koffi", "@photostructure/sqlite"];

export interface BundleJob {
  /** The source of each entry, by its name. */
  entries: Map<string, string>;
  classes: ClassInfo[];
  hold: Hold;
  /** Without it, Node's modules, spvm-js and the packages with addons are left to be required when the bundle runs. */
  isStandalone: boolean;
  /** Source to use in place of a file. */
  overrides?: Map<string, string>;
  output?: OutputOptions;
  warn(message: string): void;
}

export const quote = JSON.stringify;

/** Stands for the cargo of a module until it is known that the module is still in the bundle. */
const CARGO_MARK = "spvm$cargo$";

type Load = () => { label: string; files: FileList; entry: string };

function packageLoad(name: string, importer: string): Load {
  return () => {
    const [own, ours] = [importer, __filename].map((from) => createRequire(path.isAbsolute(from) ? from : __filename));
    let main: string;
    try {
      main = own.resolve(name);
    } catch {
      main = ours.resolve(name);
    }
    return { label: `the package ${name}`, ...filesOfPackage(main) };
  };
}

function addonLoad(file: string): Load {
  const entry = path.basename(file);
  return () => ({ label: `the addon ${entry}`, files: new Map([[entry, file]]), entry });
}

function classNameAt(file: string, classes: ClassInfo[]): string {
  const info = classes.find((candidate) => candidate.path && !candidate.outmost && realpathSync(candidate.path) === file);
  if (!info) throw new ShipError(`JavaScript loads ${file}, but the program does not have that class; add it with -M CLASS`);
  return info.name;
}

/** Replaces what cannot be bundled as it is. `loads` gets one entry for each module that carries something. */
function replacements({ entries, classes, isStandalone, overrides = new Map() }: BundleJob, loads: Load[]): Plugin {
  const sources = new Map([...entries].map(([name, source]) => [`\0entry/${name}`, source]));
  const define = (id: string, value: () => string): string => {
    if (!sources.has(`\0${id}`)) sources.set(`\0${id}`, `module.exports = ${value()};`);
    return `\0${id}`;
  };
  const carry = (load: Load): string =>
    `require(${quote(runtimeModule("standalone/carried"))}).requireCarried(...${CARGO_MARK}${loads.push(load) - 1})`;
  return {
    name: "spvmcc",
    resolveId(id, importer = "") {
      if (sources.has(id)) return id;
      if (!isBuiltin(id) && !CARRIED_PACKAGES.includes(id) && !/^spvm-js(?:\/register)?$/.test(id)) return null;
      if (!isStandalone) return { id, external: true };
      if (isBuiltin(id)) return define(`builtin/${id}`, () => `require(${quote(runtimeModule("standalone/builtins"))}).builtin(${quote(id)})`);
      return CARRIED_PACKAGES.includes(id) ? define(`package/${id}`, () => carry(packageLoad(id, importer))) : define("api", () => API_VARIABLE);
    },
    load(id) {
      if (id.endsWith(".node")) return { code: `module.exports = ${carry(addonLoad(id))};`, moduleType: "js" };
      if (!id.endsWith(".spvm")) return sources.get(id) ?? overrides.get(id) ?? null;
      return { code: `module.exports = require("spvm-js").loadClass(${quote(classNameAt(id, classes))});`, moduleType: "js" };
    },
  };
}

/** The bundler's own words, without its colours and its stack. */
function describeFailure(error: unknown): string {
  const { errors } = error as { errors?: Error[] };
  if (!errors) throw error;
  return errors.map(({ message }) => stripVTControlCharacters(message).replace(/\n\s+at .*/g, "").trimEnd()).join("\n");
}

/** Returns CommonJS files by name, and the files that went into them. */
export async function bundle(job: BundleJob): Promise<{ files: Map<string, string>; inputs: string[] }> {
  const { build } = await import("rolldown");
  const loads: Load[] = [];
  let chunks: OutputChunk[];
  try {
    const { output } = await build({
      input: Object.fromEntries([...job.entries.keys()].map((name) => [name, `\0entry/${name}`])),
      platform: "node",
      tsconfig: false,
      plugins: [replacements(job, loads)],
      experimental: { attachDebugInfo: "none" },
      treeshake: {
        // It only makes a function that looks the C function up when it is first called.
        manualPureFunctions: ["libc"],
        moduleSideEffects: (id) => !id.startsWith(path.join(DIST, "modules", "boundary")) && id !== runtimeModule("relink"),
      },
      onLog(_, { code, message }) {
        if (code === "UNRESOLVED_IMPORT") job.warn(stripVTControlCharacters(message).trimEnd());
      },
      write: false,
      output: { format: "cjs", comments: { legal: true, jsdoc: false, annotation: false }, ...job.output },
    });
    chunks = output.filter((chunk) => chunk.type === "chunk");
  } catch (error) {
    throw new ShipError(`cannot bundle the JavaScript of the native methods:\n${describeFailure(error)}`);
  }
  const stow = (_: string, index: string): string => {
    const { label, files, entry } = loads[Number(index)]();
    return quote([job.hold.stow(label, files), entry]);
  };
  return {
    files: new Map(chunks.map(({ fileName, code }) => [fileName, code.replace(/(?<=requireCarried\(\.\.\.)spvm\$cargo\$(\d+)/g, stow)])),
    inputs: chunks.flatMap(({ moduleIds }) => moduleIds),
  };
}
