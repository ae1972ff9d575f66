// Runs the subjects of the goroutine and I/O benchmarks as processes. The server measurements read Linux's /proc.
const { execFileSync, spawn, spawnSync } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");

const ROOT = path.join(__dirname, "../..");
const TICKS_PER_SECOND = 100;

/** The command line that runs a program of this repository. */
function spvm(file, ...args) {
  return [process.execPath, path.join(ROOT, "dist/spvm.js"), path.join(ROOT, file), ...args.map(String)];
}

function output([command, ...args]) {
  return execFileSync(command, args, { encoding: "utf8" }).trim();
}

function isInstalled(command) {
  const isMissing = spawnSync(command, ["-v"]).error !== undefined;
  if (isMissing) console.log(`${command} is not installed, so its part is skipped`);
  return !isMissing;
}

function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Measures each subject `rounds` times, taking turns. Returns the lists of results by name. */
async function inTurns(rounds, subjects) {
  const results = Object.fromEntries(Object.keys(subjects).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, measure] of Object.entries(subjects)) results[name].push(await measure());
  }
  return results;
}

/** Starts a process, gives `use` its first line and its ID, and ends it afterwards. */
async function withProcess([command, ...args], use) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(child, "exit");
  try {
    const [first] = await Promise.race([once(child.stdout, "data"), exited]);
    if (!Buffer.isBuffer(first)) throw new Error(`${args.join(" ")} ended before it printed anything`);
    return await use(first.toString().trim(), child.pid);
  } finally {
    child.kill();
    await exited;
  }
}

function usageOf(pid) {
  const status = fs.readFileSync(`/proc/${pid}/status`, "utf8");
  const megabytes = (field) => Math.round(new RegExp(`${field}:\\s*(\\d+)`).exec(status)[1] / 1024);
  const [user, system] = fs.readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 13).map(Number);
  return {
    megabytes: megabytes("VmRSS"),
    peakMegabytes: megabytes("VmHWM"),
    descriptors: fs.readdirSync(`/proc/${pid}/fd`).length,
    cpuSeconds: (user + system) / TICKS_PER_SECOND,
  };
}

module.exports = { inTurns, isInstalled, median, output, ROOT, spvm, usageOf, withProcess };
