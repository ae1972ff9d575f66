// Each program under programs/ states what it should do, in comments:
//   # expect: TEXT          the next line of standard output
//   # expect error: TEXT    a compile error on this line, whose report contains TEXT
//   # expect die: TEXT      an uncaught exception, whose report contains TEXT
import fs from "node:fs";
import { test } from "vitest";
import { programsIn, runProgram } from "./support/spvm.js";

function marked(source, marker) {
  return source.split("\n").flatMap((line, index) => {
    const match = new RegExp(`# ${marker}:(?: (.*))?$`).exec(line);
    return match ? [{ text: match[1] ?? "", line: index + 1 }] : [];
  });
}

test.concurrent.for(programsIn("programs"))("$name", async ({ file }, { expect }) => {
  const source = fs.readFileSync(file, "utf8");
  const [output, errors, deaths] = ["expect", "expect error", "expect die"].map((marker) => marked(source, marker));
  expect(output.length + errors.length + deaths.length, "the program expects nothing").toBeGreaterThan(0);

  const { status, stdout, stderr } = await runProgram(file);
  expect(stdout, stderr).toBe(output.map(({ text }) => `${text}\n`).join(""));
  expect(status, stderr).toBe(errors.length + deaths.length > 0 ? 255 : 0);
  for (const { text } of deaths) expect(stderr).toContain(text);
  const reports = stderr.split("\n\n").filter((report) => /^\S+: error: /.test(report)).map((report) => ({ line: Number(report.split(":")[1]), text: report }));
  expect(reports.sort((a, b) => a.line - b.line)).toEqual(errors.map(({ line, text }) => ({ line, text: expect.stringContaining(text) })));
});
