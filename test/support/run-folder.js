// Vitest's global setup: one folder that all test files of a run share.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export default function setup(project) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "spvm-run-")));
  project.provide("runFolder", folder);
  return () => fs.rmSync(folder, { recursive: true, force: true });
}
