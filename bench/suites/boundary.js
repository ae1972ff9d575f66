// What it costs to cross between JavaScript and SPVM, once V8 is warm.
// Every subject is called from a place that has seen several functions, so V8 inlines none of them into its loop.
const path = require("node:path");
const { loadClass } = require("../../dist/index.js");
const { inTurns, median } = require("../support/processes.js");

const ROUNDS = 15;
const MOST_RATIO = 3;

exports.description = "calls between JavaScript and SPVM";

function callInts(fn, count) {
  let total = 0;
  for (let i = 0; i < count; i++) total = fn(total, i);
  return total;
}

function callWith(fn, argument, count) {
  for (let i = 0; i < count; i++) fn(argument);
}

function add(a, b) {
  return (a + b) | 0;
}

function nanosecondsEach([count, action]) {
  const start = process.hrtime.bigint();
  action(count);
  return Number(process.hrtime.bigint() - start) / count;
}

exports.run = async function run() {
  const Calls = loadClass("Calls", { include: [path.join(__dirname, "../boundary")] });
  const [small, large, object] = [new Int32Array(4), new Int32Array(4_000_000), Calls.new()];
  for (const fn of [add, Calls.add, (a, b) => a ^ b, (a, b) => a | b]) callInts(fn, 1000);
  if (callInts(Calls.add, 100_000) !== callInts(add, 100_000)) throw new Error("the two sums differ");
  const subjects = {
    "JavaScript function, two ints": [2e6, (count) => callInts(add, count)],
    "class method, two ints": [2e6, (count) => callInts(Calls.add, count)],
    "instance method, one int": [1e5, (count) => callWith((n) => object.bump(n), 1, count)],
    "Int32Array of 4": [1e5, (count) => callWith(Calls.first, small, count)],
    "Int32Array of 4,000,000": [1e5, (count) => callWith(Calls.first, large, count)],
    "string of 12 bytes": [1e5, (count) => callWith(Calls.length_of, "hello, world", count)],
    "new object": [2e4, (count) => callWith(() => Calls.new(), 0, count)],
    "callback from SPVM, two ints": [1e5, (count) => Calls.fold(count, add)],
  };
  const times = await inTurns(ROUNDS, Object.fromEntries(Object.entries(subjects).map(([name, subject]) => [name, () => nanosecondsEach(subject)])));
  const medians = Object.values(times).map(median);
  console.log(`${"call".padEnd(32)}${"ns".padStart(8)}${"ratio".padStart(8)}`);
  for (const [index, name] of Object.keys(subjects).entries()) {
    console.log(`${name.padEnd(32)}${medians[index].toFixed(1).padStart(8)}${(medians[index] / medians[0]).toFixed(1).padStart(8)}`);
  }
  console.log(`The target for two ints is a ratio of ${MOST_RATIO}: ${medians[1] <= MOST_RATIO * medians[0] ? "met" : "MISSED"}.`);
};
