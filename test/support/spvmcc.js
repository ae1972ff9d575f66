// Projects that use the installed spvmcc.
import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { installedProject } from "./install.js";
import { ROOT, run } from "./spvm.js";

/** The first test to need the package installs it. */
export const SLOW = { timeout: 400_000 };

export const succeeded = (stdout = "") => ({ status: 0, stdout, stderr: "" });

/** A project with these files, and with those of test/fixtures/spvmcc if `withShop`. `executable` gives the Node to use. */
export async function spvmccProject(files, { withShop = false, executable = async () => process.execPath } = {}) {
  const [{ folder, bin }, command] = await Promise.all([installedProject(files), executable()]);
  if (withShop) fs.cpSync(path.join(ROOT, "test/fixtures/spvmcc"), folder, { recursive: true, force: false });
  const spvmcc = (line, env) => run(command, [bin("spvmcc"), ...line.split(" ").filter(Boolean)], { cwd: folder, env });
  return {
    folder,
    spvmcc,
    build: async (line, env) => expect(await spvmcc(line, env)).toEqual(succeeded()),
    node: (args, options) => run(command, args, { cwd: folder, ...options }),
    at: (name) => path.join(folder, name),
    read: (name) => fs.readFileSync(path.join(folder, name), "utf8"),
  };
}
