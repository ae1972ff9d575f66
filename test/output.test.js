// Output is never lost, and arrives in order.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "vitest";
import { classFiles, ENV, folderWith, REGISTER, run, SPVM } from "./support/spvm.js";

const MEGABYTES = 'for (my $i = 0; $i < 400000; $i++) { say "line $i"; }';
const EXPECTED = Array.from({ length: 400000 }, (_, i) => `line ${i}\n`).join("");

/** Runs a shell pipeline in which `spvm` is the command under test. */
function shell(pipeline, files) {
  return run("bash", ["-c", `spvm() { "$NODE" "$SPVM" "$@"; }; ${pipeline}`], { cwd: folderWith(files), env: { NODE: process.execPath, SPVM, REGISTER } });
}

test.concurrent.for([["an exit", "", 0], ["a die", 'die "late";', 255]])("megabytes reach a slow reader before %s", async ([, ending, status], { expect }) => {
  const child = spawn(process.execPath, [SPVM, "-e", MEGABYTES + ending], { env: ENV, stdio: ["ignore", "pipe", "ignore"] });
  const closed = once(child, "close");
  await sleep(700);
  let received = "";
  for await (const chunk of child.stdout) received += chunk;
  expect(received === EXPECTED).toBe(true);
  expect((await closed)[0]).toBe(status);
});

test.concurrent("a pipe that Node has made non-blocking still gets everything", async ({ expect }) => {
  const files = { "main.cjs": 'process.stdout; require("./lib/SPVM/Loud.spvm").shout();', ...classFiles({ Loud: `class Loud { static method shout : void () { ${MEGABYTES} } }` }) };
  expect((await shell('"$NODE" -r "$REGISTER" main.cjs | (sleep 1; wc -c)', files)).stdout.trim()).toBe(String(EXPECTED.length));
});

test.concurrent("a closed pipe ends the program quietly, even inside an eval", async ({ expect }) => {
  const result = await shell('spvm main.spvm | head -1; echo "${PIPESTATUS[0]}"', { "main.spvm": 'while (1) { eval { say "again"; }; }' });
  expect(result).toEqual({ status: 0, stdout: "again\n141\n", stderr: "" });
});

test.concurrent.skipIf(!fs.existsSync("/dev/full")).for(['say "short";', MEGABYTES])("a full disk is an error", async (source, { expect }) => {
  const { status, stderr } = await shell("spvm main.spvm > /dev/full", { "main.spvm": source });
  expect([status, stderr]).toEqual([255, expect.stringMatching(/^cannot write to standard output: ENOSPC/)]);
});

test.concurrent("standard output and standard error keep their order in one file", async ({ expect }) => {
  expect((await shell("spvm main.spvm 2>&1", { "main.spvm": "say 1; say STDERR 2; print 3; print STDERR 4; say 5;" })).stdout).toBe("1\n2\n345\n");
});

test.concurrent("a terminal gets each line at once", async ({ expect }) => {
  // The program never ends, so its line can only arrive unbuffered. `script` gives it a terminal.
  const cwd = folderWith({ "main.spvm": 'say "first"; while (1) { }' });
  const child = spawn("script", ["-qfec", 'exec "$NODE" "$SPVM" main.spvm', "/dev/null"], { cwd, env: { ...ENV, NODE: process.execPath, SPVM, SHELL: "/bin/sh" } });
  const closed = once(child, "close");
  const [line] = await Promise.race([once(child.stdout, "data"), sleep(60_000, ["nothing arrived"], { ref: false })]);
  child.stdin.write("\x03");
  await closed;
  expect(String(line)).toBe("first\r\n");
});
