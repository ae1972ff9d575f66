// The API of the package. src/package/index.d.ts documents it.
import path from "node:path";
import { fileURLToPath } from "node:url";
import { describeValue, textFromJs, withType as withLoadedType } from "#runtime";
import type { Compiled, LoadOptions, SourceOptions } from "../package/index";
import { loadStep, sharedSession } from "./hook";
import { loadCompiler } from "./installation";
import { CompileError, Session } from "./session";
import { type LoadStep, searchDirectories, stepForFile, stepForSource } from "./steps";

export { keep, SpvmError, toBytes } from "#runtime";
export { CompileError };

let included: string[] = [];

function checkedString(value: unknown, what: string): string {
  if (typeof value !== "string") throw new TypeError(`${what} must be a string, but it is ${describeValue(value)}`);
  return value;
}

function directoriesFor({ include = [] }: LoadOptions): string[] {
  if (!Array.isArray(include)) throw new TypeError(`the option include must be an array of folders, but it is ${describeValue(include)}`);
  return [...searchDirectories(include.map((folder) => checkedString(folder, "a folder to include"))), ...included];
}

function absolute(file: string | URL): string {
  return typeof file === "object" && file?.href ? fileURLToPath(file.href) : path.resolve(checkedString(file, "the file"));
}

function sourceStep(source: string, options: SourceOptions): LoadStep {
  const file = options.file === undefined ? undefined : checkedString(options.file, "the option file");
  return stepForSource(textFromJs(checkedString(source, "the source")), file, directoriesFor(options));
}

export function include(...directories: string[]): void {
  included = directoriesFor({ include: directories });
}

export function loadFile(file: string | URL, options: LoadOptions = {}): object {
  return loadStep(stepForFile(absolute(file), directoriesFor(options)), absolute(file));
}

export function loadClass(name: string, options: LoadOptions = {}): object {
  return loadStep({ kind: "class", name: checkedString(name, "the name of a class"), directories: directoriesFor(options) });
}

export function loadSource(source: string, options: SourceOptions = {}): object {
  return loadStep(sourceStep(source, options));
}

function compile(step: LoadStep): Compiled {
  try {
    const { unit } = new Session("javascript", []).compile([step]);
    return { diagnostics: [], warnings: loadCompiler().checkNativeExports(unit.classes), code: unit.code };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return { diagnostics: error.diagnostics, warnings: [] };
  }
}

export function compileFile(file: string | URL, options: LoadOptions = {}): Compiled {
  return compile(stepForFile(absolute(file), directoriesFor(options)));
}

export function compileSource(source: string, options: SourceOptions = {}): Compiled {
  return compile(sourceStep(source, options));
}

export function withType(type: string, value: unknown): object | null {
  const className = /^[A-Z][\w:]*/.exec(checkedString(type, "the type"))?.[0];
  if (className !== undefined) loadClass(className);
  sharedSession();
  return withLoadedType(type, value);
}
