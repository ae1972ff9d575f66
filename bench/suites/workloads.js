// Each workload as SPVM, as hand-written JavaScript and as C, with every checksum checked.
// With SPVM_REFERENCE naming the reference's spvm command, that is timed too. With BENCH_CHART naming a file, a chart is drawn there.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { chart } = require("../support/chart.js");
const { inTurns, isInstalled, ROOT } = require("../support/processes.js");
const { best, printRow, REFERENCE, scratchFolder, timeProcess, timeWarm } = require("../support/timing.js");
const workloads = require("../workloads.json");

const ROUNDS = 3;
const MOST_REFERENCE_SECONDS = 60;

exports.description = "SPVM against hand-written JavaScript and C";

function subjectsFor({ name, class: className, size, checksum }, folder, hasCompiler) {
  const subjects = { spvm: () => timeWarm("spvm", className, size, checksum), js: () => timeWarm("js", name, size, checksum) };
  const source = path.join(ROOT, "bench/c", `${name}.c`);
  if (!hasCompiler || !fs.existsSync(source)) return subjects;
  execFileSync("cc", ["-O2", "-ffp-contract=off", "-o", path.join(folder, name), source, "-lm"]);
  return { ...subjects, c: () => timeProcess([path.join(folder, name), String(size)], checksum) };
}

/** One run, less its start-up, since it takes many seconds. */
function timeReference({ class: className, size, checksum }) {
  const command = (body) => [...REFERENCE, "-I", path.join(ROOT, "bench/lib"), "-e", `use ${className}; ${body}`];
  try {
    return (timeProcess(command(`say ${className}->run(${size});`), checksum, MOST_REFERENCE_SECONDS * 1000) - timeProcess(command(""), "")).toFixed(1);
  } catch (error) {
    if (error.code !== "ETIMEDOUT") throw error;
    return `over ${MOST_REFERENCE_SECONDS}`;
  }
}

exports.run = async (only) => {
  const folder = scratchFolder();
  const hasCompiler = isInstalled("cc");
  const chosen = workloads.filter(({ name }) => only === undefined || name === only);
  if (chosen.length === 0) throw new Error(`there is no workload "${only}"`);
  const rows = [];
  printRow("seconds", ["SPVM", "JavaScript", "C", ...(REFERENCE ? ["reference"] : []), "SPVM / JS"]);
  for (const workload of chosen) {
    const { spvm, js, c } = best(await inTurns(ROUNDS, subjectsFor(workload, folder, hasCompiler)));
    const times = [...[spvm, js, c].map((time) => time?.toFixed(3) ?? "-"), ...(REFERENCE ? [timeReference(workload)] : [])];
    rows.push({ name: workload.name, ratio: spvm / js });
    printRow(workload.name, [...times, (spvm / js).toFixed(2)]);
  }
  const mean = Math.exp(rows.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / rows.length);
  console.log(`SPVM / JS: geometric mean ${mean.toFixed(2)} (target 1.2), worst ${Math.max(...rows.map(({ ratio }) => ratio)).toFixed(2)} (target 2)`);
  if (process.env.BENCH_CHART) fs.writeFileSync(process.env.BENCH_CHART, chart(rows));
};
