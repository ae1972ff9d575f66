// Regex against V8's own regular expressions, which may take exponential time, and the matcher of re2js, which may not.
// The times are of whole processes, start-up included.
const { execFileSync } = require("node:child_process");
const path = require("node:path");

const ROUNDS = 3;
const PROGRAMS = path.join(__dirname, "../regex");
const SUBJECTS = {
  SPVM: (task) => [path.join(__dirname, "../../dist/spvm.js"), path.join(PROGRAMS, "tasks.spvm"), task],
  V8: (task) => [path.join(PROGRAMS, "tasks.js"), task],
  re2js: (task) => [path.join(PROGRAMS, "tasks.js"), task, "re2js"],
};

exports.description = "regular expressions on 500,000 log lines";

function timed(args) {
  const start = performance.now();
  const checksum = execFileSync(process.execPath, args, { encoding: "utf8" });
  return { checksum, milliseconds: performance.now() - start };
}

function printRow(name, cells) {
  console.log(name.padEnd(10) + cells.map((cell) => cell.padStart(12)).join(""));
}

exports.run = async function run() {
  printRow("best ms", [...Object.keys(SUBJECTS), "SPVM/V8", "SPVM/re2js"]);
  for (const task of ["captures", "search", "replace", "split"]) {
    const rounds = Array.from({ length: ROUNDS }, () => Object.values(SUBJECTS).map((argsFor) => timed(argsFor(task))));
    if (new Set(rounds.flat().map(({ checksum }) => checksum)).size !== 1) throw new Error(`the checksums of ${task} differ`);
    const best = rounds[0].map((_, subject) => Math.min(...rounds.map((round) => round[subject].milliseconds)));
    printRow(task, [...best.map((time) => time.toFixed(0)), ...best.slice(1).map((time) => (best[0] / time).toFixed(2))]);
  }
};
