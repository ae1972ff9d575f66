// What `spvm` and `spvmcc` have in common.
import { readFileSync } from "node:fs";
import path from "node:path";
import { DIST, SPVM_VERSION } from "../host/installation";
import type { LoadStep } from "../host/steps";
import { UsageError } from "./options";

export const FAILURE = 255;
export const USAGE_FAILURE = 2;

function readScript(file: string): string {
  try {
    return readFileSync(file, "latin1");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const reasons: Record<string, string> = { ENOENT: "there is no such file", EISDIR: "it is a folder", EACCES: "permission is denied" };
    throw new UsageError(`cannot read ${file}: ${reasons[code ?? ""] ?? message}`);
  }
}

export function stepForOperand(name: string, isClass: boolean | undefined): LoadStep {
  return isClass ? { kind: "class", name } : { kind: "script", file: name, bytes: readScript(name), path: path.resolve(name) };
}

export function versionLine(): string {
  return `spvm-js ${JSON.parse(readFileSync(`${DIST}/../package.json`, "utf8")).version}, for SPVM ${SPVM_VERSION}\n`;
}
