// The size and the start-up of what spvmcc builds from one line, against Node running an empty file.
const fs = require("node:fs");
const path = require("node:path");
const { inTurns, median, ROOT } = require("../support/processes.js");
const { printRow, scratchFolder, timeProcess } = require("../support/timing.js");

const ROUNDS = 31;

exports.description = "size and start-up of what spvmcc builds";

exports.run = async () => {
  const folder = scratchFolder();
  const [script, empty, bundle, executable] = ["hello.spvm", "empty.js", "hello.cjs", "hello"].map((name) => path.join(folder, name));
  fs.writeFileSync(script, 'say "Hello";');
  fs.writeFileSync(empty, "");
  for (const output of [bundle, executable]) timeProcess([process.execPath, path.join(ROOT, "dist/spvmcc.js"), "-o", output, script], "");
  const times = await inTurns(ROUNDS, {
    node: () => timeProcess([process.execPath, empty], ""),
    ".cjs": () => timeProcess([process.execPath, bundle], "Hello"),
    executable: () => timeProcess([executable], "Hello"),
  });
  const files = { node: process.execPath, ".cjs": bundle, executable };
  printRow("", ["kB", "median ms", "ratio"]);
  for (const [label, seconds] of Object.entries(times)) {
    const kilobytes = Math.round(fs.statSync(files[label]).size / 1000);
    printRow(label, [kilobytes, (median(seconds) * 1000).toFixed(0), (median(seconds) / median(times.node)).toFixed(2)]);
  }
};
