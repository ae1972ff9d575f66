// Whole processes that compile and run a generated script with an empty cache. Every method in it is reachable.
const fs = require("node:fs");
const path = require("node:path");
const { inTurns } = require("../support/processes.js");
const { best, printRow, scratchFolder, SPVM, timeProcess } = require("../support/timing.js");

const ROUNDS = 3;
const SIZES = [10_000, 100_000];
const LINES_PER_METHOD = 10;

exports.description = "how compile time grows with the size of a program";

function generate(count) {
  const methods = Array.from({ length: count }, (_, index) => `
  static method step${index} : int ($x : int) {
    my $items = [$x, ${index}];
    my $label = "n$x";
    for my $item (@$items) {
      $x += $item * length $label;
    }
    if ($x > 5) { $x--; }
    return $x >= 0;
  }`);
  const calls = methods.map((_, index) => `    $total += &step${index}(1);\n`);
  return `class {${methods.join("")}\n  static method main : void () {\n    my $total = 0;\n${calls.join("")}    say $total;\n  }\n}\n`;
}

exports.run = async () => {
  const folder = scratchFolder();
  const subjects = SIZES.map((lines) => {
    const count = Math.round(lines / LINES_PER_METHOD);
    const script = path.join(folder, `${lines}.spvm`);
    fs.writeFileSync(script, generate(count));
    return [lines, () => timeProcess([...SPVM, "-f", "-B", folder, script], String(count))];
  });
  const times = best(await inTurns(ROUNDS, Object.fromEntries(subjects)));
  printRow("", ["seconds", "ratio", "target"]);
  for (const lines of SIZES) printRow(`${lines} lines`, [times[lines].toFixed(2), (times[lines] / times[SIZES[0]]).toFixed(1), lines === SIZES[0] ? "-" : 12]);
};
