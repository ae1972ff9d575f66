// What reference counts cost: binary-trees as it is, beside an unrelated destructor, and with one on every node.
const { inTurns } = require("../support/processes.js");
const { best, printRow, timeWarm } = require("../support/timing.js");
const { size, checksum } = require("../workloads.json").find(({ name }) => name === "binary-trees");

const ROUNDS = 5;

const VARIANTS = [
  ["no destructor", "Bench::BinaryTrees", "-"],
  ["an unrelated class with DESTROY", "Bench::GuardedTrees", 1.1],
  ["DESTROY on every node", "Bench::CountedTrees", 3],
];

exports.description = "binary-trees with and without destructors";

exports.run = async () => {
  const subjects = Object.fromEntries(VARIANTS.map(([label, className]) => [label, () => timeWarm("spvm", className, size, checksum)]));
  const times = best(await inTurns(ROUNDS, subjects));
  printRow("", ["seconds", "ratio", "target"]);
  for (const [label, , target] of VARIANTS) printRow(label, [times[label].toFixed(3), (times[label] / times[VARIANTS[0][0]]).toFixed(2), target]);
};
