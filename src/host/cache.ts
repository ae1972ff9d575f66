// Compiled programs on disk. An entry lists every source that it was made from, in full, so it can never be stale.
// Whatever goes wrong here, the program is just compiled again.
import fs from "node:fs";
import path from "node:path";
import type { Unit } from "#runtime";
import { readIfPresent } from "../check/read-file";
import { makeFolder } from "./folders";
import { DIST } from "./installation";
import type { Request, Sources } from "./request";

export interface Entry {
  unit: Unit;
  className: string;
  sources: [string, string | null][];
}

type Stored = Entry & { key: string };

const MOST_ENTRIES = 500;
const MOST_BYTES = 200 * 2 ** 20;
const MOST_FOLDERS = 200;
const HOUR_MS = 3_600_000;

function defaultDirectory(): string | undefined {
  const { SPVM_BUILD_DIR, XDG_CACHE_HOME, HOME, LOCALAPPDATA } = process.env;
  if (SPVM_BUILD_DIR) return path.resolve(SPVM_BUILD_DIR, "spvm-js");
  const base = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && path.join(HOME, process.platform === "darwin" ? "Library/Caches" : ".cache"));
  return base ? path.resolve(base, "spvm-js") : undefined;
}

/** Fletcher's sums over 32-bit words. It only has to spread names, and loading node:crypto would take longer than a whole cached run. */
function checksum(bytes: Buffer): number {
  const words = new Int32Array((bytes.length + 3) >> 2);
  new Uint8Array(words.buffer).set(bytes);
  let sum = bytes.length;
  let sumOfSums = 0;
  for (let at = 0, count = words.length; at < count; at++) {
    sum = (sum + words[at]) | 0;
    sumOfSums = (sumOfSums + (sum ^ (sum >>> 13))) | 0;
  }
  return (sumOfSums ^ Math.imul(sum, 0x01000193)) >>> 0;
}

/** Code is run from the cache, so it must not be somewhere that another user can write. */
function isPrivate({ uid, mode }: fs.Stats): boolean {
  return !process.getuid || (uid === process.getuid() && (mode & 0o022) === 0);
}

export class Cache {
  readonly directory = defaultDirectory();
  private buildId: string | undefined;

  read(request: Request, known: Sources): Entry | undefined {
    const key = this.keyOf(request);
    const stored = this.readFile(nameOf(key));
    const isCurrent = ([file, contents]: [string, string | null]): boolean => (known.get(file) ?? readIfPresent(file)) === contents;
    return stored?.key === key && stored.sources.every(isCurrent) ? stored : undefined;
  }

  write(request: Request, entry: Entry): void {
    const key = this.keyOf(request);
    this.writeFile(nameOf(key), Buffer.from(JSON.stringify({ key, ...entry })));
  }

  /** A folder that only this user can write, to build a native class in. Undefined if there can be none. */
  folderFor(label: string, key: string): string | undefined {
    if (this.directory === undefined) return undefined;
    const parent = `${this.directory}/native`;
    const folder = `${parent}/${label.slice(0, 100)}-${checksum(Buffer.from(key)).toString(16)}`;
    try {
      const isNew = !fs.existsSync(folder);
      for (const level of [this.directory, parent, folder]) {
        makeFolder(level, 0o700);
        if (!isPrivate(fs.statSync(level))) return undefined;
      }
      fs.accessSync(folder, fs.constants.W_OK);
      if (isNew) attempt(() => trimFolders(parent));
      else if (Date.now() - fs.statSync(folder).mtimeMs > HOUR_MS) fs.utimesSync(folder, new Date(), new Date());
      return folder;
    } catch {
      return undefined;
    }
  }

  private keyOf(request: Request): string {
    this.buildId ??= fs.readFileSync(`${DIST}/build-id`, "latin1");
    return JSON.stringify([this.buildId, DIST, request]);
  }

  private readFile(name: string): Stored | undefined {
    const file = `${this.directory}/${name}`;
    if (this.directory === undefined || !fs.existsSync(file)) return undefined;
    let descriptor: number | undefined;
    try {
      descriptor = fs.openSync(file, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
      const stats = fs.fstatSync(descriptor);
      if (!stats.isFile() || !isPrivate(stats) || !isPrivate(fs.statSync(this.directory))) return undefined;
      const bytes = fs.readFileSync(descriptor);
      const contents = bytes.subarray(bytes.length >> 1);
      if (!contents.equals(bytes.subarray(0, bytes.length >> 1))) return undefined;
      if (Date.now() - stats.mtimeMs > HOUR_MS) attempt(() => fs.utimesSync(file, new Date(), new Date()));
      return JSON.parse(contents.toString()) as Stored;
    } catch {
      return undefined;
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  }

  private writeFile(name: string, contents: Buffer): void {
    const { directory } = this;
    if (directory === undefined || contents.length > MOST_BYTES / 4) return;
    // Renaming makes the entry appear whole, however many processes write it.
    const temporary = `${directory}/${name}.${process.pid}.${Math.random().toString(36).slice(2)}`;
    try {
      makeFolder(directory, 0o700);
      if (!isPrivate(fs.statSync(directory))) return;
      // Two copies show damage as a checksum would, and comparing them takes 3 ms less at start-up.
      fs.writeFileSync(temporary, Buffer.concat([contents, contents]), { mode: 0o600, flag: "wx" });
      fs.renameSync(temporary, `${directory}/${name}`);
      trim(directory);
    } catch {
      attempt(() => fs.unlinkSync(temporary));
    }
  }
}

function attempt(action: () => void): void {
  try {
    action();
  } catch {
    // The cache is only an aid.
  }
}

function nameOf(key: string): string {
  return `${checksum(Buffer.from(key)).toString(16)}.unit`;
}

/** Removes the entries that were used longest ago, until the rest fit well within the bounds. */
function trim(directory: string): void {
  const entries = fs.readdirSync(directory).filter((name) => name.includes(".unit")).flatMap((name) => {
    const stats = fs.statSync(`${directory}/${name}`, { throwIfNoEntry: false });
    return stats ? [{ name, size: stats.size, used: stats.mtimeMs }] : [];
  });
  if (entries.length <= MOST_ENTRIES && entries.reduce((sum, { size }) => sum + size, 0) <= MOST_BYTES) return;
  let total = 0;
  for (const [index, { name, size }] of entries.sort((a, b) => b.used - a.used).entries()) {
    total += size;
    if (index >= MOST_ENTRIES / 2 || total > MOST_BYTES / 2) attempt(() => fs.unlinkSync(`${directory}/${name}`));
  }
}

function trimFolders(parent: string): void {
  const folders = fs.readdirSync(parent).map((name) => ({ name, used: fs.statSync(`${parent}/${name}`).mtimeMs })).sort((a, b) => b.used - a.used);
  // One that was used lately may be in use now.
  for (const { name, used } of folders.slice(MOST_FOLDERS)) if (Date.now() - used > 2 * HOUR_MS) fs.rmSync(`${parent}/${name}`, { recursive: true });
}
