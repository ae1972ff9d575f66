// Runs the examples of docs/javascript.md. A block's first line names its file, and a comment after a statement is what that prints.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { installedProject } from "./support/install.js";
import { ROOT, run } from "./support/spvm.js";

const page = fs.readFileSync(path.join(ROOT, "docs/javascript.md"), "utf8");
const files = Object.fromEntries(Array.from(page.matchAll(/^```\w+\n(?:#|\/\/) (\S+)\n([^]*?)^```/gm), ([, name, text]) => [name, text]));

test.each(Object.keys(files).filter((name) => !name.startsWith("lib/")))("%s", { timeout: 400_000 }, async (name) => {
  const { folder } = await installedProject(files);
  const stdout = Array.from(files[name].matchAll(/; \/\/ (.*\n)/g), ([, line]) => line).join("");
  const hook = name.endsWith(".mjs") ? ["--import", "spvm-js/register"] : [];
  expect(await run(process.execPath, [...hook, name], { cwd: folder })).toEqual({ status: 0, stdout, stderr: "" });
});
