// Writes a compiled application as one JavaScript file.
import path from "node:path";
import { type ClassInfo, FUNCTION_CLASS_SUFFIX, type Unit } from "#runtime";
import { nativeFileOf } from "../host/native-file";
import { API_VARIABLE, bundle, quote, runtimeModule } from "./bundler";
import type { CarriedClasses } from "./c-classes";
import type { Hold } from "./cargo";
import type { Compiled } from "./compile";
import { type Needs, needsOf } from "./unit-needs";

export interface ScriptJob {
  compiled: Compiled;
  format: "cjs" | "mjs" | "executable";
  isLibrary: boolean;
  /** `CommandInfo->WARNING`. */
  warnings: boolean;
  hold: Hold;
  inC: CarriedClasses | undefined;
  warn(message: string): void;
}

/** The unit without its code, and without the places of the machine that built it. */
function describe(unit: Unit): string {
  const strip = (info: ClassInfo): ClassInfo => ({
    ...info, path: undefined, directory: info.library || !info.directory ? undefined : directoryOf(info), inC: info.inC && { directories: [] },
  });
  return `JSON.parse(${quote(JSON.stringify({ ...unit, code: "", classes: unit.classes.map(strip) }))})`;
}

/** The search directory as messages name it. */
function directoryOf({ file, name, outmost = name }: ClassInfo): string {
  return path.join(file, ...outmost.split("::").map(() => ".."));
}

function pick(namespace: string, names: string[]): string {
  return `{ ${names.map((name) => `[${quote(name)}]: ${namespace}[${quote(name)}]`).join(", ")} }`;
}

/** The module that the bundle grows from. It names each export that it needs, so that the bundler can drop the others. */
function entrySource({ compiled: { unit, className }, format, isLibrary, warnings, hold, inC, warn }: ScriptJob, needs: Needs): string {
  const lines: string[] = [];
  const namespace = (name: string): string => `imported${lines.push(`import * as imported${lines.length + 1} from ${quote(runtimeModule(name))};`)}`;
  const [runtime, start] = ["index", "standalone/start"].map(namespace);
  const natives: string[] = [];
  let hasUserNatives = false;
  for (const info of unit.classes) {
    const names = needs.natives.get(info.name);
    if (!names || info.inC || info.name.endsWith(FUNCTION_CLASS_SUFFIX)) continue;
    const file = nativeFileOf(info);
    if (!file) {
      warn(`the native methods of ${info.name} will throw, since there is no .js or .c file beside ${info.file}`);
      continue;
    }
    hasUserNatives ||= !info.library;
    const hooks = ["nativeNamed", ...(unit.traits.includes("forks") ? ["restartForFork"] : [])];
    // A user's file runs when one of its methods is first called, as it does under `spvm`.
    const module = info.library ? pick(namespace(`lib/SPVM/${info.name.replaceAll("::", "/")}`), [...names, ...hooks]) : `require(${quote(file)})`;
    natives.push(`[${quote(info.name)}, () => (${module})]`);
  }
  const carried = inC && [hold.stow("native classes", inC.files), inC.bridge, inC.classes];
  const loadC = carried && `${namespace("standalone/carried-classes")}.carriedClasses(...${quote(carried)})`;
  const growCallStack = needs.runtimeExports.includes("enterRecursion") ? `${namespace("call-stack")}.growCallStack` : undefined;
  const application = `{
    unit: spvm$unit, code: spvm$code, className: ${quote(className)}, services: { loadC: ${loadC}, growCallStack: ${growCallStack} },
    runtimeExports: ${pick(runtime, needs.runtimeExports)}, natives: new Map([${natives.join(", ")}]),
  }`;
  if (hasUserNatives) lines.push(`${API_VARIABLE} = ${start}.packageApi();`);
  const settings = quote({ warnings, isExecutable: format === "executable" });
  lines.push(isLibrary ? `spvm$class = ${start}.loadLibrary(${application}, ${settings});` : `${start}.runProgram(${application}, ${settings});`);
  return lines.join("\n");
}

/**
 * The generated code stays out of the bundler, since traces depend on its exact lines and columns. It also stands outside the
 * bundle's scope, where no name can hide a global from it.
 */
function embed({ code }: Unit): string {
  const marker = "(capture) => capture()";
  return `{ lineCount: ${code.split("\n").length}, before: ${marker}, link:\n${code.replace(/;\s*$/, "")}\n, after: ${marker} }`;
}

export async function makeScript(job: ScriptJob): Promise<{ text: string; inputs: string[] }> {
  const { compiled: { unit }, format, isLibrary, hold, warn } = job;
  const needs = needsOf(unit.code);
  const hasBoundary = isLibrary || unit.classes.some(({ name, library, inC }) => !library && !inC && needs.natives.has(name));
  const { files, inputs } = await bundle({
    entries: new Map([["program", entrySource(job, needs)]]),
    overrides: new Map([[runtimeModule("boundary/presence"), `export const HAS_BOUNDARY = ${hasBoundary};`]]),
    classes: unit.classes, hold, isStandalone: true, warn, output: { codeSplitting: false, strict: false },
  });
  const [bundled] = files.values();
  const places = format === "mjs" ? "const { filename: __filename, dirname: __dirname } = import.meta;\n" : "";
  const exporting = format === "mjs" ? "export default " : "module.exports = ";
  const text = [
    `${isLibrary || format === "executable" ? "" : "#!/usr/bin/env node\n"}// Built by spvmcc.`,
    `${places}${isLibrary ? exporting : ""}(function (spvm$code, spvm$unit) {`,
    `"use strict";\nlet ${API_VARIABLE}, spvm$class;`,
    bundled.trimEnd(),
    "return spvm$class;",
    `})(${embed(unit)}, ${describe(unit)});\n`,
  ];
  return { text: text.join("\n"), inputs };
}
