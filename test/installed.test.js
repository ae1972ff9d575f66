// The package as a user gets it: installed outside the checkout, on each supported Node.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { installedProject, installedTool, NODES } from "./support/install.js";
import { ROOT, run } from "./support/spvm.js";

const INSTALL_TIMEOUT = 400_000;

/** Each is a process of its own, since a process has one program. They use node:test, which every Node has. */
const BOUNDARY_SCRIPTS = fs.readdirSync(path.join(ROOT, "test/fixtures/boundary")).filter((name) => /\.[cm]js$/.test(name));
const JEST = "jest@30.2.0";

function tool(script) {
  return path.join(ROOT, "node_modules", script);
}

describe.each(NODES)("on Node $major", { timeout: INSTALL_TIMEOUT }, ({ major, executable }) => {
  /** A project made of these fixtures, and a way to run Node in it. */
  async function project(fixtures, from) {
    const [{ folder, bin }, command] = await Promise.all([installedProject({}, from), executable()]);
    for (const name of fixtures) fs.cpSync(path.join(ROOT, "test/fixtures", name), folder, { recursive: true });
    const env = { VITEST: undefined, VITEST_WORKER_ID: undefined, VITEST_POOL_ID: undefined, NODE_ENV: undefined, NO_COLOR: "1" };
    return { folder, spvm: bin("spvm"), node: (...args) => run(command, args, { cwd: folder, env }) };
  }

  test.each(["pack", "git"])("MyMath runs by require, import and spvm, installed from %s", async (from) => {
    const { node, spvm } = await project(["tutorial"], from);
    expect((await node("--version")).stdout).toMatch(`v${major}.`);
    for (const args of [["sum.cjs"], ["--import", "spvm-js/register", "sum.mjs"], [spvm, "-I", "lib", "sum.spvm"]]) {
      expect(await node(...args)).toEqual({ status: 0, stdout: "26\n", stderr: "" });
    }
  });

  test.each(BOUNDARY_SCRIPTS)("the boundary: %s", async (script) => {
    const { node } = await project(["boundary"]);
    const { status, stdout, stderr } = await node("--expose-gc", "--test-reporter=tap", script);
    expect({ status, stderr }, stdout).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/^# pass [1-9]/m);
  });

  test("spvm runs native methods in JavaScript, and -c warns of a misspelt one", async () => {
    const { folder, node, spvm } = await project(["boundary"]);
    const stdout = fs.readFileSync(path.join(folder, "kit.out"), "utf8");
    expect(await node(spvm, "-I", "lib", "--class", "Kit")).toEqual({ status: 0, stdout, stderr: "" });
    expect((await node(spvm, "-c", "-I", "lib", "--class", "Kit")).stderr).toMatch(/Kit.js:\d+:9: warning: [^]*did you mean "receive"[^]*syntax OK/);
  });

  test.each(["commonjs", "module"])("tsc checks calls with what spvm --types wrote, in a package of type %s", async (type) => {
    const { folder, node, spvm } = await project(["boundary", "types"]);
    fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ type }));
    if (type === "module") fs.writeFileSync(path.join(folder, "calls.cts"), "");
    expect(await node(spvm, "--types", "lib")).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(await node(tool("typescript/bin/tsc"))).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  test("Vitest", async () => {
    const { status, stdout, stderr } = await (await project(["boundary", "vitest"])).node(tool("vitest/vitest.mjs"), "run");
    expect([status, stdout], stderr).toEqual([0, expect.stringMatching(/Tests +2 passed/)]);
  });

  test("vite build makes a file that needs no compiler, and reports errors", async () => {
    const { folder, node } = await project(["boundary", "vite"]);
    expect(await node(tool("vite/bin/vite.js"), "build")).toMatchObject({ status: 0, stderr: "" });
    const built = fs.readFileSync(path.join(folder, "dist/assets", fs.readdirSync(path.join(folder, "dist/assets"))[0]), "utf8");
    expect(built).not.toContain(folder);
    fs.writeFileSync(path.join(folder, "built.mjs"), built);
    fs.writeFileSync(path.join(folder, "lib/SPVM/Log.spvm"), "class Log { oops }");
    expect(await node("built.mjs")).toEqual({ status: 0, stdout: "42 1\n", stderr: "" });
    expect(await node(tool("vite/bin/vite.js"), "build")).toMatchObject({ status: 1, stderr: expect.stringMatching(/Log.spvm:1:13: error/) });
  });

  test("Vite's development server notices an edit of a class that is only used", async () => {
    const { node } = await project(["boundary", "vite"]);
    expect(await node("develop.mjs", tool("vite/dist/node/index.js"))).toEqual({ status: 0, stdout: "noisy\ntrue\ntrue\n", stderr: "" });
  });

  test("Jest", async () => {
    const [{ folder, node }, modules] = await Promise.all([project(["boundary", "jest"]), installedTool(JEST)]);
    const { status, stderr } = await node(path.join(modules, "jest/bin/jest.js"), "--no-watchman", `--cacheDirectory=${folder}/.cache`);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/Tests: +3 passed/)]);
  });

  test("--enable-source-maps puts .spvm lines in every stack", async () => {
    const { stdout } = await (await project(["debug"])).node("--enable-source-maps", "stack.cjs");
    expect(stdout).toMatch(/^Error: in the callback\n[^]*Steps.spvm:4:[^]*^SpvmError: .*\n +at Steps#run \(.*Steps.spvm:5:\d+\)\n.*stack.cjs/m);
  });

  test("a debugger stops at a line of a .spvm file", async () => {
    const { stdout } = await (await project(["debug"])).node("--inspect=127.0.0.1:0", "debugger.cjs");
    expect(stdout).toBe("Steps.spvm:5 $before=41\n42\n");
  });
});
