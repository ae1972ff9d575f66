// Finds the file of a class, and remembers every place that it looked, for the cache.
import { readdirSync } from "node:fs";
import path from "node:path";
import type { Origin } from "./model";
import { readIfPresent } from "./read-file";

export interface FoundClass {
  /** The name in messages. */
  file: string;
  /** Byte text. */
  bytes: string;
  origin: Origin;
}

export function classFileName(className: string): string {
  return `${className.replaceAll("::", "/")}.spvm`;
}

export class ClassSearch {
  /** The folders that hold `A/B.spvm` for the class `A::B`. The standard library comes after them. */
  directories: string[];
  /** What was at each path outside the library: its contents, or null. */
  readonly seen = new Map<string, string | null>();
  /** Classes whose source was given as a string. */
  readonly given = new Map<string, FoundClass>();
  /** What messages call a directory, where that is not its path. */
  readonly labels = new Map<string, string>();
  private readonly libraryDirectory: string;

  constructor(directories: string[], libraryDirectory: string) {
    this.directories = directories;
    this.libraryDirectory = libraryDirectory;
  }

  find(className: string): FoundClass | undefined {
    if (this.given.has(className)) return this.given.get(className);
    for (const directory of this.directories) {
      const file = this.nameIn(directory, className);
      const absolute = path.resolve(directory, classFileName(className));
      const bytes = this.read(absolute);
      if (bytes !== null) return { file, bytes, origin: { path: absolute, directory } };
    }
    return this.findInLibrary(className);
  }

  /** The name in messages of the file that a class would have in `directory`. */
  nameIn(directory: string, className: string): string {
    return path.join(this.labels.get(directory) ?? directory, classFileName(className));
  }

  findInLibrary(className: string): FoundClass | undefined {
    const relative = classFileName(className);
    const absolute = `${this.libraryDirectory}/${relative}`;
    const bytes = readIfPresent(absolute);
    if (bytes === null) return undefined;
    return { file: `SPVM/${relative}`, bytes, origin: { path: absolute, directory: this.libraryDirectory, library: true } };
  }

  /** A path gives the same answer for the life of a program, so compiling it again gives the same classes. */
  read(absolute: string): string | null {
    const bytes = this.seen.get(absolute) ?? readIfPresent(absolute);
    this.seen.set(absolute, bytes);
    return bytes;
  }

  /** The classes whose files lie where that of `className` would. */
  neighbours(className: string): string[] {
    const parts = className.split("::").slice(0, -1);
    return [...this.directories, this.libraryDirectory]
      .map((directory) => path.join(directory, ...parts))
      .flatMap((folder) => {
        try {
          return readdirSync(folder);
        } catch {
          return [];
        }
      })
      .filter((name) => name.endsWith(".spvm"))
      .map((name) => [...parts, name.slice(0, -".spvm".length)].join("::"));
  }
}
