// The compiler reads only the reachable parts of the standard library, so this checks the whole of it.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { expect, test } from "vitest";
import { parseSource } from "../src/syntax/parse-class";
import { SourceFile } from "../src/syntax/source";
import { compile, LIBRARY, report } from "./support/compile.js";

const require = createRequire(import.meta.url);

const classes = fs.readdirSync(LIBRARY, { recursive: true }).filter((name) => name.endsWith(".spvm")).map((name) => {
  const file = path.join(LIBRARY, name);
  const source = new SourceFile(name, fs.readFileSync(file, "latin1"));
  return { name: name.slice(0, -".spvm".length).replaceAll(path.sep, "::"), file, source, decl: parseSource(source).decl };
});

test("every class passes the checks that a user's class gets", () => {
  expect(report(compile(classes.map(({ name }) => `use ${name};`).join("\n"), { directories: [LIBRARY] }))).toBe("");
});

test("skipping the bodies finds the same methods", () => {
  const methodsOf = ({ methods }) => methods.map(({ name, body }) => [name.text, (typeof body === "function" ? body() : body)?.end]);
  for (const { name, source, decl } of classes) expect(methodsOf(parseSource(source, true).decl), name).toEqual(methodsOf(decl));
});

function implementationOf(file, name) {
  const natives = require(file.replace(/\.spvm$/, ".js"));
  return natives[name] ?? natives.nativeNamed?.(name);
}

test("every native method has an implementation", () => {
  const missing = classes.flatMap(({ name, file, decl }) => decl.methods
    .filter(({ attributes }) => attributes.some(({ text }) => text === "native"))
    .filter((method) => typeof implementationOf(file, method.name.text) !== "function")
    .map((method) => `${name}#${method.name.text}`));
  expect(missing).toEqual([]);
});
