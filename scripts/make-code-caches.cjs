// Runs a program through the built command, then saves V8's compiled code for each file that it loaded.
// Saving afterwards includes the functions that V8 compiles only when they are first called.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const dist = path.join(__dirname, "../dist");
const { load, scripts } = require(path.join(dist, "load.js"));

const cacheFolder = fs.mkdtempSync(path.join(os.tmpdir(), "spvm-build-"));
process.argv = [process.execPath, path.join(dist, "spvm.js"), "-B", cacheFolder, path.join(__dirname, "typical-program.spvm")];
// With a listener here, the command returns instead of ending the process.
process.on("beforeExit", () => {});
try {
  // Once with the compiler, and once from the cache.
  for (let run = 0; run < 2 && !process.exitCode; run++) {
    delete require.cache[path.join(dist, "command.js")];
    load("command.js");
  }
  load("hook.js");
  for (const [file, script] of scripts) fs.writeFileSync(`${file}.cache`, script.createCachedData());
} finally {
  fs.rmSync(cacheFolder, { recursive: true });
}
