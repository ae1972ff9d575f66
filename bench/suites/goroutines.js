const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { inTurns, isInstalled, median, output, ROOT, spvm, usageOf, withProcess } = require("../support/processes.js");

const TRIPS = 3_000_000;
const BLOCKED = 1_000_000;

async function pingPong(folder) {
  const subjects = { spvm: () => Number(output(spvm("bench/goroutines/ping-pong.spvm", TRIPS))) };
  if (isInstalled("go")) {
    const program = path.join(folder, "ping-pong");
    output(["go", "build", "-o", program, path.join(ROOT, "bench/goroutines/ping-pong.go")]);
    subjects.go = () => Number(output([program, String(TRIPS)]));
  }
  const results = await inTurns(5, subjects);
  console.log("Round trips a second over two unbuffered channels, warm-up included");
  console.table(Object.fromEntries(Object.entries(results).map(([name, rates]) => [name, {
    median: median(rates), least: Math.min(...rates), most: Math.max(...rates), "spvm is": `${(median(results.spvm) / median(rates)).toFixed(2)}x`,
  }])));
}

function blocked() {
  return withProcess(spvm("bench/goroutines/blocked.spvm", BLOCKED), async (count, pid) => {
    // The collector's threads finish first.
    await sleep(1000);
    const before = usageOf(pid);
    await sleep(1000);
    const { peakMegabytes, cpuSeconds } = usageOf(pid);
    console.log(`${count} blocked goroutines: ${peakMegabytes} MB at the peak, and ${(cpuSeconds - before.cpuSeconds).toFixed(2)} s of CPU in an idle second`);
  });
}

exports.description = "channel ping-pong against Go, and the memory of a million blocked goroutines";

exports.run = async function run() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "spvm-bench-"));
  try {
    await pingPong(folder);
    await blocked();
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
};
