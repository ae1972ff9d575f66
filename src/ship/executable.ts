// Makes a single executable application: a copy of the running Node with a script and its assets injected.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ShipError } from "./errors";

/** Node looks at this text in itself to tell whether it has been given an application. */
const FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";

/** What a tool says is shown only if it fails: the injector warns of every note section in Node. */
function run(command: string, args: string[], cwd: string, failure: string): void {
  const { error, status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8", env: { ...process.env, NODE_OPTIONS: "" } });
  if (status !== 0) throw new ShipError(`${failure}: ${error?.message ?? `\n${(stdout + stderr).trimEnd()}`}`);
}

/** Returns the executable, which is made in `workFolder`. */
export function makeExecutable(script: string, assets: Map<string, string>, execArgv: string[], workFolder: string): string {
  const node = fs.readFileSync(process.execPath);
  if (!node.includes(FUSE)) {
    throw new ShipError(`${process.execPath} cannot be made into an executable, since it was built without that support or as a shared library
help: run spvmcc with one of the Node project's own builds, or make a .cjs file`);
  }
  const executable = path.join(workFolder, "program.exe");
  const settings = {
    main: "program.cjs", output: "program.blob", disableExperimentalSEAWarning: true, assets: Object.fromEntries(assets), execArgv,
  };
  fs.writeFileSync(executable, node, { mode: 0o700 });
  fs.writeFileSync(path.join(workFolder, settings.main), script);
  fs.writeFileSync(path.join(workFolder, "sea.json"), JSON.stringify(settings));
  run(process.execPath, ["--experimental-sea-config", "sea.json"], workFolder, "Node cannot prepare the application");

  const isMac = process.platform === "darwin";
  const injection = [executable, "NODE_SEA_BLOB", settings.output, "--sentinel-fuse", FUSE, ...(isMac ? ["--macho-segment-name", "NODE_SEA"] : [])];
  if (isMac) run("codesign", ["--remove-signature", executable], workFolder, "cannot remove Node's signature");
  run(process.execPath, [require.resolve("postject/dist/cli.js"), ...injection], workFolder, "cannot put the application into Node");
  if (isMac) run("codesign", ["--sign", "-", executable], workFolder, "cannot sign the executable");
  return executable;
}
