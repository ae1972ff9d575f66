import fs from "node:fs";
import path from "node:path";

/** Makes a folder and its parents. Node's own `recursive` tries for ever where a file system refuses new folders with ENOENT. */
export function makeFolder(folder: string, mode = 0o777): void {
  if (fs.existsSync(folder)) return;
  const parent = path.dirname(folder);
  if (parent !== folder) makeFolder(parent, mode);
  try {
    fs.mkdirSync(folder, mode);
  } catch (error) {
    // Another process may have just made it.
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}
