// What the suites for the compiler and its output share.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { output, ROOT } = require("./processes.js");

const SPVM = [process.execPath, path.join(ROOT, "dist/spvm.js")];
const REFERENCE = process.env.SPVM_REFERENCE?.split(" ");

function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "spvm-bench-"));
  process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function check(result, expected, what) {
  if (result !== expected) throw new Error(`${what} gave ${result}, not ${expected}`);
}

/** The seconds that a whole process takes. `timeout` is in milliseconds. */
function timeProcess([command, ...args], expected, timeout) {
  const start = performance.now();
  const result = execFileSync(command, args, { encoding: "utf8", timeout }).trim();
  const seconds = (performance.now() - start) / 1000;
  check(result, expected, args.join(" "));
  return seconds;
}

/** The seconds of the best of several runs in one process, with V8 warm. */
function timeWarm(language, name, size, expected) {
  const { result, seconds } = JSON.parse(output([process.execPath, path.join(__dirname, "sample.js"), language, name, String(size)]));
  check(result, expected, name);
  return Math.min(...seconds);
}

/** The best of each subject's results. Other work on the machine can only add time, so the least is the truest. */
function best(results) {
  return Object.fromEntries(Object.entries(results).map(([name, times]) => [name, Math.min(...times)]));
}

function printRow(label, cells) {
  console.log(label.padEnd(34) + cells.map((cell) => String(cell).padStart(12)).join(""));
}

module.exports = { best, printRow, REFERENCE, scratchFolder, SPVM, timeProcess, timeWarm };
