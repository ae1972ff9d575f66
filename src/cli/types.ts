// `spvm --types`: writes TypeScript declarations beside `.spvm` files.
import fs from "node:fs";
import path from "node:path";
import { encodeUtf8, writeStderr } from "#runtime";
import { readIfPresent } from "../check/read-file";
import { loadCompiler } from "../host/installation";
import type { Step } from "../host/request";
import { CompileError, Session } from "../host/session";
import { searchDirectories, stepForFile } from "../host/steps";
import { UsageError } from "./options";

const FAILURE = 255;

function sourcesUnder(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === "node_modules" || entry.name.startsWith(".") ? [] : sourcesUnder(file);
    return entry.name.endsWith(".spvm") ? [file] : [];
  });
}

function sourcesAt(operand: string): string[] {
  const stats = fs.statSync(operand, { throwIfNoEntry: false });
  if (!stats) throw new UsageError(`cannot read ${operand}: there is no such file`);
  const files = stats.isDirectory() ? sourcesUnder(operand).sort() : [operand].filter((file) => file.endsWith(".spvm"));
  if (files.length === 0) throw new UsageError(stats.isDirectory() ? `there is no .spvm file under ${operand}` : `${operand} is not a .spvm file`);
  return files.map((file) => path.resolve(file));
}

/** The nearest package.json decides how TypeScript reads a declaration file. */
function isInModulePackage(file: string): boolean {
  const folder = path.dirname(file);
  if (folder === file) return false;
  const manifest = readIfPresent(path.join(folder, "package.json"));
  return manifest === null ? isInModulePackage(folder) : /"type"\s*:\s*"module"/.test(manifest);
}

/** Writes the declarations of the last of `steps`. Returns the errors, if it has any. */
function writeDeclarations(file: string, steps: Step[]): string | undefined {
  try {
    const { unit, className } = new Session("javascript", []).compile(steps);
    const output = file.replace(/\.spvm$/, ".d.spvm.ts");
    const declarations = loadCompiler().declarationsOf(unit.classes, className, isInModulePackage(file));
    // Leaving an unchanged file alone spares whatever watches it.
    if (readIfPresent(output) !== declarations) fs.writeFileSync(output, declarations);
    return undefined;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return error.message;
  }
}

/** Returns the exit status. A file with errors does not stop the others. */
export function writeTypes(operands: string[], includes: string[]): number {
  if (operands.length === 0) throw new UsageError("give --types the .spvm files, or folders of them");
  const sources = operands.flatMap(sourcesAt).map((file) => ({ file, step: stepForFile(file, searchDirectories(includes)) }));
  const failed = sources.filter(({ file, step }) => writeDeclarations(file, [step]) !== undefined);
  // A class may name another without `use`, relying on whatever loads it to have loaded that too.
  const valid = sources.filter((source) => source.step.kind === "class" && !failed.includes(source)).map(({ step }) => step);
  const failures = new Set(failed.flatMap(({ file, step }) => writeDeclarations(file, [...valid, step]) ?? []));
  for (const failure of failures) writeStderr(encodeUtf8(`${failure}\n`));
  return failures.size > 0 ? FAILURE : 0;
}
