const { execFileSync, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const FOLDER = path.join(__dirname, "../native");
const SPVM = path.join(__dirname, "../../dist/spvm.js");
const SUM = "sum of a million ints";
const ROUNDS = 5;

exports.description = "the cost of calling a native method in C, and a sum in C against the same sum in a plain C program";

function measure(command, args) {
  const lines = execFileSync(command, args, { cwd: FOLDER, encoding: "utf8" }).trim().split("\n");
  return new Map(lines.map((line) => line.split("\t")).map(([name, nanoseconds]) => [name, Number(nanoseconds)]));
}

function median(rounds, name) {
  return rounds.map((round) => round.get(name)).sort((a, b) => a - b)[rounds.length >> 1];
}

exports.run = async function run() {
  if (spawnSync("cc", ["--version"]).error) return console.log("skipped: cc is not installed");
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "spvm-bench-"));
  try {
    const plain = path.join(scratch, "plain");
    const native = "lib/SPVM/Calls.native";
    execFileSync("cc", ["-O3", "-fPIC", `-I${native}/include`, "plain.c", `${native}/src/sum.c`, "-o", plain], { cwd: FOLDER });
    const [ours, theirs] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      ours.push(measure(process.execPath, [SPVM, "-I", "lib", "calls.spvm"]));
      theirs.push(measure(plain, []));
    }
    console.log(`CPU time of one call, median of ${ROUNDS} runs`);
    for (const name of ours[0].keys()) if (name !== SUM && name !== "check") console.log(`${name.padEnd(26)}${median(ours, name).toFixed(0).padStart(6)} ns`);
    const [inSpvm, inC] = [median(ours, SUM), median(theirs, SUM)];
    console.log(`${SUM.padEnd(26)}${(inSpvm / 1000).toFixed(0).padStart(6)} us, plain C ${(inC / 1000).toFixed(0)} us, ratio ${(inSpvm / inC).toFixed(2)}`);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
};
