// Usage: npm run bench [-- SUITE... | --list]
// Runs the suites in suites/, each in a process of its own. `workloads:NAME` runs one workload.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const FIRST = ["workloads", "destructors", "start-up", "compile-time", "boundary"];

const suiteFile = (name) => path.join(__dirname, "suites", `${name}.js`);
const suites = [...new Set([...FIRST, ...fs.readdirSync(path.join(__dirname, "suites")).map((file) => path.basename(file, ".js"))])];
const wanted = process.argv.slice(2);
const unknown = wanted.filter((name) => name !== "--list" && !suites.includes(name.split(":")[0]));

if (unknown.length > 0 || wanted.includes("--list")) {
  for (const name of unknown) console.error(`there is no suite "${name}"`);
  for (const name of suites) console.log(`${name.padEnd(14)}${require(suiteFile(name)).description}`);
  process.exit(unknown.length > 0 ? 2 : 0);
}

const RUN_SUITE = "const suite = require(process.argv[1]); console.log(`\\n== ${process.argv[2]}: ${suite.description}`); suite.run(process.argv[3]);";

for (const [name, ...only] of (wanted.length > 0 ? wanted : suites).map((each) => each.split(":"))) {
  // Node 20 reads extra certificates when it starts, which would triple every start-up time.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  if (spawnSync(process.execPath, ["-e", RUN_SUITE, suiteFile(name), name, ...only], { stdio: "inherit", env }).status !== 0) process.exitCode = 1;
}
