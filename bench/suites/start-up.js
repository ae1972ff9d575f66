// Whole processes that run one line using Fn, Hash and List, against Node running an empty file.
const fs = require("node:fs");
const path = require("node:path");
const { inTurns, median } = require("../support/processes.js");
const { printRow, REFERENCE, scratchFolder, SPVM, timeProcess } = require("../support/timing.js");

const ROUNDS = 31;
const LINE = 'use Fn; use Hash; use List; my $table = Hash->new({words => List->new(Fn->split(" ", "a b c"))}); say @{(List)$table->{"words"}};';
const TARGETS = { "spvm, warm cache": 1.5, "spvm, empty cache": 4 };

exports.description = "start-up, with a warm and an empty cache";

exports.run = async () => {
  const folder = scratchFolder();
  const [script, empty] = [path.join(folder, "line.spvm"), path.join(folder, "empty.js")];
  fs.writeFileSync(script, LINE);
  fs.writeFileSync(empty, "");
  const withCache = (cache) => timeProcess([...SPVM, "-B", cache, script], "3");
  withCache(folder);
  const times = await inTurns(ROUNDS, {
    node: () => timeProcess([process.execPath, empty], ""),
    "spvm, warm cache": () => withCache(folder),
    "spvm, empty cache": () => withCache(fs.mkdtempSync(path.join(folder, "cache"))),
    ...(REFERENCE && { reference: () => timeProcess([...REFERENCE, script], "3") }),
  });
  printRow("", ["median ms", "ratio", "target"]);
  for (const [label, seconds] of Object.entries(times)) {
    printRow(label, [(median(seconds) * 1000).toFixed(0), (median(seconds) / median(times.node)).toFixed(2), TARGETS[label] ?? "-"]);
  }
};
