// A standard source map for a unit, for debuggers and bundlers. Traces need only the unit's own positions.
import { pathToFileURL } from "node:url";
import type { Unit } from "#runtime";

export function sourceMapOf({ positions, classes }: Unit): string {
  // Loading it takes as long as compiling a small script, so only those who ask pay.
  const { SourceMapGenerator } = require("source-map") as typeof import("source-map");
  const generator = new SourceMapGenerator();
  const paths = new Map(classes.filter(({ path }) => path).map(({ file, path }) => [file, path && pathToFileURL(path).href]));
  const table = positions.table.split(",").map(Number);
  for (let at = 0; at + 4 < table.length; at += 5) {
    const [line, column, methodIndex, sourceLine, sourceColumn] = table.slice(at, at + 5);
    const file = positions.methods[methodIndex]?.[1];
    const generated = { line, column };
    // Code that belongs to no method must not pass for the end of the one before it.
    if (file === undefined) generator.addMapping({ generated } as never);
    else generator.addMapping({ generated, original: { line: sourceLine, column: sourceColumn }, source: paths.get(file) ?? file });
  }
  return generator.toString();
}
