// A standard source map for a unit, for debuggers and bundlers. Traces need only the unit's own positions.
import type { Unit } from "#runtime";

export function sourceMapOf({ positions, classes }: Unit): string {
  // Loading it takes as long as compiling a small script, so only those who ask pay.
  const { SourceMapGenerator } = require("source-map") as typeof import("source-map");
  const generator = new SourceMapGenerator();
  const paths = new Map(classes.map(({ file, path }) => [file, path ?? file]));
  const table = positions.table.split(",").map(Number);
  for (let at = 0; at + 4 < table.length; at += 5) {
    const [line, column, methodIndex, sourceLine, sourceColumn] = table.slice(at, at + 5);
    const file = positions.methods[methodIndex]?.[1];
    if (file === undefined) continue;
    generator.addMapping({ generated: { line, column }, original: { line: sourceLine, column: sourceColumn }, source: paths.get(file) ?? file });
  }
  return generator.toString();
}
