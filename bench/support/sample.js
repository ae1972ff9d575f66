// Usage: node sample.js spvm|js NAME_OR_CLASS SIZE
// Times one workload with benchmark.js, in a process where V8 has seen nothing else. Prints the result and the samples as JSON.
const path = require("node:path");
const Benchmark = require("benchmark");

const [language, name, size] = process.argv.slice(2);
const workload = language === "js"
  ? require(path.join(__dirname, "../js", name))
  : require("../../dist/index.js").loadClass(name, { include: [path.join(__dirname, "../lib")] });

// The first run warms V8 up.
const result = workload.run(Number(size));
const benchmark = new Benchmark(() => workload.run(Number(size)), { minSamples: 2, maxTime: -Infinity, initCount: 1 }).run();
if (benchmark.error) throw benchmark.error;
console.log(JSON.stringify({ result, seconds: benchmark.stats.sample }));
