// Runs the built `spvm`, or Node with the built hook, as a user would.
import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const SPVM = path.join(ROOT, "dist/spvm.js");
export const REGISTER = path.join(ROOT, "dist/register.js");

const scratchRoot = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "spvm-test-")));
afterAll(() => fs.rmSync(scratchRoot, { recursive: true, force: true }));

export const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, SPVM_BUILD_DIR: path.join(scratchRoot, "build") };

/** A new folder with these files in it, by relative path. */
export function folderWith(files = {}) {
  const folder = fs.mkdtempSync(path.join(scratchRoot, "t"));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** Resolves to `{ status, stdout, stderr }`. The status is the signal's name if one ended the process. */
export function run(command, args, { cwd, env, input, encoding = "utf8", timeout = 100_000 } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd, env: { ...ENV, ...env }, timeout, stdio: [input === undefined ? "ignore" : "pipe", "pipe", "pipe"] });
    const stdout = [];
    const stderr = [];
    child.stdout.on("data", (chunk) => stdout.push(chunk));
    child.stderr.on("data", (chunk) => stderr.push(chunk));
    child.stdin?.end(input);
    child.on("error", reject);
    child.on("close", (code, signal) =>
      resolve({ status: signal ?? code, stdout: Buffer.concat(stdout).toString(encoding), stderr: Buffer.concat(stderr).toString() }));
  });
}

export function spvm(args, options) {
  return run(process.execPath, [SPVM, ...args], options);
}

/** Runs `source` as main.spvm, with `classes` (by class name) under lib/. */
export function runScript(source, classes = {}, args = []) {
  return spvm(["-I", "lib", ...args, "main.spvm"], { cwd: folderWith({ "main.spvm": source, ...classFiles(classes) }) });
}

/** Runs JavaScript with the hook installed, in a folder with `classes` under lib/ and any other `files`. */
export function runWithHook(source, classes = {}, files = {}) {
  return run(process.execPath, ["--expose-gc", "--require", REGISTER, "main.cjs"], { cwd: folderWith({ "main.cjs": source, ...classFiles(classes), ...files }) });
}

export function classFiles(classes) {
  return Object.fromEntries(Object.entries(classes).map(([name, source]) => [`lib/SPVM/${name.replaceAll("::", "/")}.spvm`, source]));
}

/** The programs under a folder of test/, leaving out the classes that they use. */
export function programsIn(folder) {
  const base = path.join(ROOT, "test", folder);
  return fs.readdirSync(base, { recursive: true })
    .filter((name) => name.endsWith(".spvm") && !name.split(path.sep).includes("lib"))
    .sort()
    .map((name) => ({ name, file: path.join(base, name) }));
}

/** Runs a program from its own folder, with CASE_TMP naming an empty one. */
export function runProgram(file, args = [], encoding = "utf8") {
  return spvm(["-I", "lib", ...args, path.basename(file)], { cwd: path.dirname(file), env: { CASE_TMP: folderWith() }, encoding });
}
