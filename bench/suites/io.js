const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { inTurns, isInstalled, output, ROOT, spvm, usageOf, withProcess } = require("../support/processes.js");

const CONNECTIONS = 50;
const SECONDS = 2;
/** On a shared machine a turn runs at one of two speeds, so the median of either subject can fall on either side. The best counts. */
const TURNS = 11;
const LINES = 5_000_000;

/** Both servers get the same client, on 127.0.0.1. */
function echoRate(client, server) {
  return withProcess(server, (port, pid) => {
    const before = usageOf(pid).cpuSeconds;
    const trips = Number(output([client, port, String(CONNECTIONS), String(SECONDS)]));
    return { rate: trips / SECONDS, cost: ((usageOf(pid).cpuSeconds - before) / trips) * 1e6 };
  });
}

async function echo(client) {
  if (!isInstalled("cc")) return;
  output(["cc", "-O2", "-o", client, path.join(ROOT, "bench/io/echo-client.c")]);
  const results = await inTurns(TURNS, {
    spvm: () => echoRate(client, spvm("bench/io/echo.spvm")),
    "node:net": () => echoRate(client, [process.execPath, path.join(ROOT, "bench/io/echo.js")]),
  });
  const rateOf = (runs) => Math.max(...runs.map(({ rate }) => rate));
  console.log(`Echo of 64 bytes over ${CONNECTIONS} connections, warm-up included; the best of ${TURNS} turns`);
  console.table(Object.fromEntries(Object.entries(results).map(([name, runs]) => [name, {
    "a second": rateOf(runs),
    "server CPU each (us)": Number(Math.min(...runs.map(({ cost }) => cost)).toFixed(1)),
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
  const results = await inTurns(TURNS, { spvm: timed(spvm("bench/io/lines.spvm", file)), ...perl });
  console.log(`Reading ${LINES} lines, start-up included; the best of ${TURNS} turns`);
  console.table(Object.fromEntries(Object.entries(results).map(([name, times]) => [name, {
    ms: Math.round(Math.min(...times)), "spvm is": `${(Math.min(...times) / Math.min(...results.spvm)).toFixed(2)}x`,
  }])));
}

exports.description = "a TCP echo against node:net, and line reading against Perl";

exports.run = async function run() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "spvm-bench-"));
  try {
    await echo(path.join(folder, "echo-client"));
    await lines(path.join(folder, "lines.txt"));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
};
