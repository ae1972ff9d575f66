const { setTimeout: sleep } = require("node:timers/promises");
const { isInstalled, output, spvm, usageOf, withProcess } = require("../support/processes.js");

const CONNECTIONS = 5000;
const SECONDS = 30;
/** Long enough for an idle scheduler to give its memory back. */
const REST_MILLISECONDS = 12_000;

/** wrk needs more descriptors than the usual soft limit allows. Node raises that limit, and its children inherit it. */
function load(url, connections, seconds) {
  const report = output(["wrk", "-t1", `-c${connections}`, `-d${seconds}s`, "--timeout", "10s", url]);
  return {
    "requests a second": Math.round(/Requests\/sec:\s*(\S+)/.exec(report)[1]),
    errors: report.match(/(Socket errors|Non-2xx).*/g)?.join("; ") ?? "none",
  };
}

exports.description = `the example HTTP server under wrk, with ${CONNECTIONS} connections on 127.0.0.1 for ${SECONDS} seconds`;

exports.run = async function run() {
  if (!isInstalled("wrk")) return;
  await withProcess(spvm("examples/http-server.spvm", 0), async (line, pid) => {
    const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(line);
    const rows = {};
    for (const [connections, seconds] of [[10, 2], [CONNECTIONS, SECONDS]]) {
      const result = load(url, connections, seconds);
      await sleep(REST_MILLISECONDS);
      const { megabytes, peakMegabytes, descriptors } = usageOf(pid);
      rows[`${connections} connections`] = { ...result, "peak MB": peakMegabytes, "MB after": megabytes, "descriptors after": descriptors };
    }
    console.table(rows);
  });
};
