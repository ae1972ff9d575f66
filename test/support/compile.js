// The built compiler, called in this process, for tests that compile thousands of programs or look at what it made.
import { createRequire } from "node:module";
import path from "node:path";
import { ROOT } from "./spvm.js";

const { Compilation, renderDiagnostic } = createRequire(import.meta.url)(path.join(ROOT, "dist/compiler.js"));

export const LIBRARY = path.join(ROOT, "dist/lib/SPVM");

/** Returns `{ unit }` or `{ diagnostics }`. `source` is byte text, and `classes` maps class names to their sources. */
export function compile(source, { classes = {}, directories = [] } = {}) {
  const files = new Map(Object.entries(classes).map(([name, text]) => [path.resolve(`/virtual/${name.replaceAll("::", "/")}.spvm`), text]));
  const request = { entry: "main", directories: [...(files.size > 0 ? ["/virtual"] : []), ...directories], cwd: ROOT, batches: [] };
  return new Compilation(request, files, LIBRARY).add([{ kind: "script", file: "main.spvm", bytes: source }]);
}

export function report(outcome) {
  return (outcome.diagnostics ?? []).map(renderDiagnostic).join("\n\n");
}

export function unitOf(source, classes) {
  const outcome = compile(source, { classes });
  if (!outcome.unit) throw new Error(report(outcome));
  return outcome.unit;
}
