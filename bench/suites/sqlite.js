// DBD::SQLite against the same binding called from JavaScript. Each run is a new process, so V8 starts cold in both.
const { execFileSync } = require("node:child_process");
const path = require("node:path");

const ROUNDS = 15;
const SUBJECTS = [
  [path.join(__dirname, "../../dist/spvm.js"), path.join(__dirname, "../sqlite/rows.spvm")],
  [path.join(__dirname, "../sqlite/rows.js")],
];

exports.description = "inserting and fetching 100,000 rows in SQLite";

exports.run = async function run() {
  const rounds = Array.from({ length: ROUNDS }, () =>
    SUBJECTS.map((args) => execFileSync(process.execPath, args, { encoding: "utf8" }).trim().split(" ").map(Number)));
  if (new Set(rounds.flat().map(([, , checksum]) => checksum)).size !== 1) throw new Error("the checksums differ");
  const phases = { insert: ([insert]) => insert, fetch: ([, fetch]) => fetch, both: ([insert, fetch]) => insert + fetch };
  console.log(`${"best ms".padEnd(10)}${"SPVM".padStart(8)}${"JavaScript".padStart(12)}${"ratio".padStart(8)}`);
  for (const [name, seconds] of Object.entries(phases)) {
    const [ours, theirs] = SUBJECTS.map((_, subject) => Math.min(...rounds.map((round) => seconds(round[subject]))) * 1000);
    console.log(`${name.padEnd(10)}${ours.toFixed(0).padStart(8)}${theirs.toFixed(0).padStart(12)}${(ours / theirs).toFixed(2).padStart(8)}`);
  }
};
