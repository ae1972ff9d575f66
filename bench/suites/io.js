const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { inTurns, isInstalled, median, output, ROOT, spvm, usageOf, withProcess } = require("../support/processes.js");

const CONNECTIONS = 50;
const SECONDS = 2;
const LINES = 5_000_000;

/** Both servers get the same client, on 127.0.0.1. It can be the slower side, so the server's CPU time is shown too. */
function echoRate(server) {
  return withProcess(server, (port, pid) => {
    const before = usageOf(pid).cpuSeconds;
    const trips = Number(output(spvm("bench/io/echo-client.spvm", port, CONNECTIONS, SECONDS)));
    return { rate: trips / SECONDS, cost: ((usageOf(pid).cpuSeconds - before) / trips) * 1e6 };
  });
}

async function echo() {
  const results = await inTurns(3, {
    spvm: () => echoRate(spvm("bench/io/echo.spvm")),
    "node:net": () => echoRate([process.execPath, path.join(ROOT, "bench/io/echo.js")]),
  });
  const rateOf = (runs) => median(runs.map(({ rate }) => rate));
  console.log(`Echo of 64 bytes over ${CONNECTIONS} connections, warm-up included`);
  console.table(Object.fromEntries(Object.entries(results).map(([name, runs]) => [name, {
    "a second": rateOf(runs),
    "server CPU each (us)": Number(median(runs.map(({ cost }) => cost)).toFixed(1)),
    "spvm is": `${(rateOf(results.spvm) / rateOf(runs)).toFixed(2)}x`,
  }])));
}

async function lines(file) {
  const block = Array.from({ length: 1000 }, (_, index) => `${"x".repeat((index * 37) % 80)}\n`).join("");
  fs.writeFileSync(file, block.repeat(LINES / 1000));
  const timed = (command) => () => {
    const start = performance.now();
    const counts = output(command);
    if (counts !== `${LINES} ${fs.statSync(file).size}`) throw new Error(`${command.join(" ")} counted ${counts}`);
    return performance.now() - start;
  };
  const perl = isInstalled("perl") && { perl: timed(["perl", path.join(ROOT, "bench/io/lines.pl"), file]) };
  const results = await inTurns(5, { spvm: timed(spvm("bench/io/lines.spvm", file)), ...perl });
  console.log(`Reading ${LINES} lines, start-up included`);
  console.table(Object.fromEntries(Object.entries(results).map(([name, times]) => [name, {
    ms: Math.round(median(times)), "spvm is": `${(median(times) / median(results.spvm)).toFixed(2)}x`,
  }])));
}

exports.description = "a TCP echo against node:net, and line reading against Perl";

exports.run = async function run() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "spvm-bench-"));
  try {
    await echo();
    await lines(path.join(folder, "lines.txt"));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
};
