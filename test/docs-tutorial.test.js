// Follows docs/tutorial.md. A block whose first line is a comment with a name is that file; a console block has commands and their output.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { installedProject, NODES } from "./support/install.js";
import { ROOT, run } from "./support/spvm.js";

const page = fs.readFileSync(path.join(ROOT, "docs/tutorial.md"), "utf8");
const files = Object.fromEntries(Array.from(page.matchAll(/^```\w+\n((?:#|\/\/) (\S+)\n[^]*?)^```/gm), ([, text, name]) => [name, text]));
const steps = Array.from(page.matchAll(/^```console\n([^]*?)^```/gm)).flatMap(([, block]) => block.split(/^\$ /m).slice(1));

test.each(NODES)("every command prints what the page says, on Node $major", { timeout: 400_000 }, async ({ executable }) => {
  const [{ folder }, node] = await Promise.all([installedProject(files), executable()]);
  const env = { PATH: [path.dirname(node), path.join(folder, "node_modules/.bin"), process.env.PATH].join(path.delimiter) };
  expect(steps.length).toBeGreaterThan(10);
  for (const step of steps) {
    const [, command, output] = /(.*)\n([^]*)/.exec(step);
    // The commands are on the PATH already, which is all that npx would add.
    const { status, stdout, stderr } = await run("sh", ["-c", command.replace(/^npx /, "")], { cwd: folder, env });
    expect({ command, output: stdout + stderr, fails: status !== 0 }).toEqual({ command, output, fails: output.includes(": error: ") });
  }
  fs.rmSync(folder, { recursive: true });
});
