// What to compile for a file or a string that JavaScript names.
import { readFileSync } from "node:fs";
import path from "node:path";
import { SourceFile } from "../syntax/source";
import type { Step } from "./request";

export type LoadStep = Extract<Step, { kind: "class" | "script" }>;

/** The search directories for operands of `-I`. */
export function searchDirectories(includes: readonly string[]): string[] {
  return includes.map((directory) => path.resolve(directory, "SPVM"));
}

/** The name after the first word of the source, if that word is `class`. */
function declaredName(file: string, bytes: string): string | undefined {
  const code = new SourceFile(file, bytes).text.replace(/^=[a-zA-Z][^]*?(?:^=cut\b.*|(?![^]))|#.*/gm, "");
  return /^\s*class\s+(?!extends\b)([\w:]*\w)/.exec(code)?.[1];
}

/** The class `A::B` lies at `DIRECTORY/A/B.spvm`, and finds the classes that it uses under the same directory. */
export function stepForFile(file: string, directories: string[]): LoadStep {
  const bytes = readFileSync(file, "latin1");
  const parts = file.replace(/\.spvm$/, "").split(path.sep);
  const name = declaredName(file, bytes)?.split("::");
  const underLibrary = parts.lastIndexOf("SPVM", -2) + 1;
  const before = (index: number): string[] => [parts.slice(0, index).join(path.sep) || path.sep, ...directories];
  if (!name) return { kind: "script", file, bytes, path: file, directories: underLibrary > 0 ? before(underLibrary) : directories };
  // With no match the compiler reports that the names differ.
  const start = parts.slice(-name.length).join("::") === name.join("::") ? parts.length - name.length : underLibrary || parts.length - 1;
  return { kind: "class", name: parts.slice(start).join("::"), directories: before(start) };
}

export function stepForSource(bytes: string, file: string | undefined, directories: string[]): LoadStep {
  const name = declaredName("", bytes);
  if (name === undefined) return { kind: "script", file: file ?? "source.spvm", bytes, directories };
  return { kind: "class", name, directories, source: { file: file ?? `${name.replaceAll("::", "/")}.spvm`, bytes } };
}
