// Puts results in place. Each appears whole or not at all, and never in place of something that it was made from.
import fs from "node:fs";
import path from "node:path";
import { makeFolder } from "../host/folders";
import { ShipError } from "./errors";

export function refuseToReplaceInput(output: string, inputs: string[]): void {
  if (!fs.existsSync(output)) return;
  const real = fs.realpathSync(output);
  const isReplaced = (input: string): boolean => path.isAbsolute(input) && fs.existsSync(input) && fs.realpathSync(input) === real;
  if (inputs.some(isReplaced)) throw new ShipError(`cannot write ${output}: it is one of the program's own files`);
}

export function checkOutputFile(output: string): void {
  const stats = fs.statSync(output, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) throw new ShipError(`cannot write ${output}: it is ${stats.isDirectory() ? "a folder" : "not a plain file"}`);
}

/** Renaming also works while the old executable is running. */
export function writeOutput(output: string, contents: string | Buffer, mode = 0o666): void {
  const temporary = `${output}.${process.pid}.new`;
  makeFolder(path.dirname(output));
  try {
    fs.writeFileSync(temporary, contents, { mode, flag: "wx" });
    fs.renameSync(temporary, output);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}
