// Programs whose output was recorded on the reference. NAME.spvm prints NAME.out, and exits with 0 or the status in NAME.exit.
// A program with a line that ends in `# <- error` is refused at that line.
import fs from "node:fs";
import { test } from "vitest";
import { programsIn, runProgram } from "./support/spvm.js";

const cases = programsIn("cases").map((program) => ({
  ...program,
  errorLine: fs.readFileSync(program.file, "latin1").split("\n").findIndex((line) => /# <- error\s*$/.test(line)) + 1,
}));

test.concurrent.for(cases.filter(({ errorLine }) => errorLine === 0))("$name", async ({ file }, { expect }) => {
  const beside = (extension) => file.replace(/\.spvm$/, extension);
  const { status, stdout, stderr } = await runProgram(file, [], "latin1");
  expect(stdout, stderr).toBe(fs.readFileSync(beside(".out"), "latin1"));
  expect(status, stderr).toBe(fs.existsSync(beside(".exit")) ? Number(fs.readFileSync(beside(".exit"), "utf8")) : 0);
});

test.concurrent.for(cases.filter(({ errorLine }) => errorLine > 0))("$name is refused", async ({ file, errorLine }, { expect }) => {
  const { status, stderr } = await runProgram(file, ["-c"]);
  expect(stderr).toMatch(new RegExp(`^[\\w-]+\\.spvm:${errorLine}:\\d+: error: `));
  expect(status).toBe(255);
});
