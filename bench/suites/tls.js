const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { inTurns, isInstalled, median, output, ROOT, spvm, withProcess } = require("../support/processes.js");

const ROUNDS = 5;

/** Each subject talks to a server of its own kind, on 127.0.0.1. A client prints how many seconds its work took. */
function subjects(pace) {
  return {
    spvm: (...args) => spvm("bench/tls/peer.spvm", ...args),
    "node:tls": (...args) => [process.execPath, path.join(ROOT, "bench/tls/peer.js"), pace, ...args.map(String)],
  };
}

/** A client makes `connections` in turn, and on each the server writes `count` messages of `size` bytes. */
const WORKLOADS = [
  { title: "64 KiB writes (MB/s)", connections: 1, count: 8000, size: 65536 },
  { title: "1 KiB writes, each sent at once (MB/s)", connections: 1, count: 60_000, size: 1024, pace: "each" },
  { title: "1 KiB writes, which node:tls may join (MB/s)", connections: 1, count: 60_000, size: 1024 },
  { title: "full handshakes a second", connections: 250, count: 1, size: 1 },
];

async function compare(folder, { connections, count, size, pace = "queued" }) {
  const amount = connections > 1 ? connections : (count * size) / 1e6;
  const measure = (command) => () =>
    withProcess(command(folder, count, size), (port) => amount / Number(output(command(folder, count, size, port, connections))));
  const measures = Object.entries(subjects(pace)).map(([name, command]) => [name, measure(command)]);
  const results = await inTurns(ROUNDS, Object.fromEntries(measures));
  const [ours, theirs] = Object.values(results).map(median);
  return { spvm: Math.round(ours), "node:tls": Math.round(theirs), "time against node:tls": `${(theirs / ours).toFixed(2)}x` };
}

exports.description = "TLS throughput and handshakes against node:tls";

exports.run = async function run() {
  if (!isInstalled("openssl")) return;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "spvm-bench-"));
  try {
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=bench -addext subjectAltName=IP:127.0.0.1";
    execFileSync("openssl", `${request} -keyout server.key -out server.crt`.split(" "), { cwd: folder, stdio: "pipe" });
    const table = {};
    for (const workload of WORKLOADS) table[workload.title] = await compare(folder, workload);
    console.log("TLS 1.3 with AES-256-GCM between two processes, warm-up included");
    console.table(table);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
};
