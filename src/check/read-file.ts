import { existsSync, readFileSync } from "node:fs";

/** The contents of a file as byte text, or null if there is no such file. */
export function readIfPresent(file: string): string | null {
  try {
    return existsSync(file) ? readFileSync(file, "latin1") : null;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EISDIR") return null;
    throw error;
  }
}
