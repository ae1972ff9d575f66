// The package as a user gets it: installed outside the checkout, on each supported Node.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { installedProject, NODES } from "./support/install.js";
import { ROOT, run } from "./support/spvm.js";

const INSTALL_TIMEOUT = 400_000;

/** Each is a process of its own, since a process has one program. They use node:test, which every Node has. */
const BOUNDARY_SCRIPTS = fs.readdirSync(path.join(ROOT, "test/fixtures/boundary")).filter((name) => /\.[cm]js$/.test(name));

async function fixture(name, from) {
  const project = await installedProject({}, from);
  fs.cpSync(path.join(ROOT, "test/fixtures", name), project.folder, { recursive: true });
  return project;
}

describe.each(NODES)("on Node $major", { timeout: INSTALL_TIMEOUT }, ({ major, executable }) => {
  test.each(["pack", "git"])("MyMath runs by require, import and spvm, installed from %s", async (from) => {
    const [{ folder, bin }, node] = await Promise.all([fixture("tutorial", from), executable()]);
    expect((await run(node, ["--version"])).stdout).toMatch(`v${major}.`);
    for (const args of [["sum.cjs"], ["--import", "spvm-js/register", "sum.mjs"], [bin("spvm"), "-I", "lib", "sum.spvm"]]) {
      expect(await run(node, args, { cwd: folder })).toEqual({ status: 0, stdout: "26\n", stderr: "" });
    }
  });

  test.each(BOUNDARY_SCRIPTS)("the boundary: %s", async (script) => {
    const [{ folder }, node] = await Promise.all([fixture("boundary"), executable()]);
    const { status, stdout, stderr } = await run(node, ["--expose-gc", "--test-reporter=tap", script], { cwd: folder });
    expect({ status, stderr }, stdout).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/^# pass [1-9]/m);
  });

  test("native methods in JavaScript, under spvm", async () => {
    const [{ folder, bin }, node] = await Promise.all([fixture("boundary"), executable()]);
    const stdout = fs.readFileSync(path.join(folder, "kit.out"), "utf8");
    expect(await run(node, [bin("spvm"), "-I", "lib", "--class", "Kit"], { cwd: folder })).toEqual({ status: 0, stdout, stderr: "" });
  });
});
