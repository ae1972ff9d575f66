const path = require("node:path");
const { inTurns, isInstalled, median, output, ROOT, spvm } = require("../support/processes.js");

const FORKS = 200;
const OBJECTS = 200_000;
const ROUND_TRIPS = 500_000;

/** Measures a command that must print `expected`. */
function timed(command, expected) {
  return () => {
    const start = performance.now();
    const printed = output(command);
    if (printed !== String(expected)) throw new Error(`${command.join(" ")} printed ${printed}, not ${expected}`);
    return performance.now() - start;
  };
}

async function compare(title, rounds, subjects) {
  const results = Object.entries(await inTurns(rounds, subjects)).map(([name, times]) => [name, median(times)]);
  console.log(title);
  console.table(Object.fromEntries(results.map(([name, ms]) => [name, { ms: Math.round(ms), ratio: Number((ms / results[0][1]).toFixed(2)) }])));
}

exports.description = "the cost of use Sys, socket calls against Perl's, and 200 forks";

exports.run = async function run() {
  const script = (...args) => timed([process.execPath, path.join(ROOT, "dist/spvm.js"), ...args], 1);
  const withSys = 'use Sys; Sys->say(Sys->STDOUT, Sys->d("/"));';
  await compare("Start-up", 15, {
    "say 1, cached": script("-e", "say 1;"),
    "use Sys, cached": script("-e", withSys),
    "say 1, compiled": script("--force", "-e", "say 1;"),
    "use Sys, compiled": script("--force", "-e", withSys),
  });
  await compare(`${ROUND_TRIPS} sends and receives of 64 bytes, start-up included`, 5, {
    spvm: timed(spvm("bench/system/socket-calls.spvm", ROUND_TRIPS), ROUND_TRIPS * 64),
    ...(isInstalled("perl") && { perl: timed(["perl", path.join(ROOT, "bench/system/socket-calls.pl"), ROUND_TRIPS], ROUND_TRIPS * 64) }),
  });
  await compare(`${FORKS} forks in a row, all of which finished`, 1, {
    "idle children": timed(spvm("bench/system/forks.spvm", FORKS, 0), FORKS),
    [`children that make ${OBJECTS} arrays`]: timed(spvm("bench/system/forks.spvm", FORKS, OBJECTS), FORKS),
  });
};
