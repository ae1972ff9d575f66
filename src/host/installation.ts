// Where the built package keeps its parts.
import { existsSync } from "node:fs";
import path from "node:path";

/** This code is built into dist/ or into a folder just below it. */
export const DIST = existsSync(`${__dirname}/build-id`) ? __dirname : path.dirname(__dirname);

/** The release of the reference that this one follows. */
export const SPVM_VERSION = "0.990195";

export const LIBRARY_DIRECTORY = `${DIST}/lib/SPVM`;

export function loadCompiler(): typeof import("./compiler") {
  return require(`${DIST}/compiler.js`);
}

export function loadNativeBuilder(): typeof import("../native/builder") {
  return require(`${DIST}/native-builder.js`);
}
