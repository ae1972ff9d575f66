// The SPVM Archive as it is stored: a folder or a .tar.gz, with spvm-archive.json. docs/spvmcc.md describes it.
// An archive is read whole into memory and checked there, so nothing in it is written anywhere before its name has passed.
import fs from "node:fs";
import path from "node:path";
import { makeFolder } from "../host/folders";
import { ShipError } from "./errors";
import { checkOutputFile, writeOutput } from "./output";

/** Raise it only for a change that an earlier release would misread. Every earlier version must go on opening. */
export const FORMAT_VERSION = 1;

export const MANIFEST = "spvm-archive.json";

/** The first two are the build's. Users may add to the others. */
const FOLDERS = ["SPVM", "object", "lib", "include"];

const MOST_BYTES = 2 ** 31;

/** A class in C, as it was built. Its paths are those of files in the archive. */
export interface BuiltRecord {
  platform: string;
  library: string;
  companions: string[];
  shared_libraries: string[];
  system_libraries: string[];
  uses_cpp: 0 | 1;
}

export interface Manifest {
  /** Absent in an archive that the reference made. */
  format_version?: number;
  app_name?: string;
  app_version?: string;
  spvm_version?: string;
  mode?: string;
  classes_h: Record<string, { native?: 0 | 1; precompile?: 0 | 1 }>;
  built_h?: Record<string, BuiltRecord>;
}

/** Contents by relative path, with `/` between the parts. */
export type Entries = Map<string, Buffer>;

export interface Archive {
  manifest: Manifest;
  /** All but the manifest. */
  entries: Entries;
}

class Fault extends Error {}

function isTarball(file: string): boolean {
  return /\.(?:tar\.gz|tgz)$/.test(file);
}

/** The name without `.` parts, if it stays inside the archive on every system. */
function checkedName(name: string): string {
  const parts = name.split("/").filter((part) => part !== "" && part !== ".");
  if (name.startsWith("/") || /^[a-z]:|[\\\0]/i.test(parts.join("/")) || parts.includes("..")) {
    throw new Fault(`its entry ${JSON.stringify(name)} would lie outside the archive's folder`);
  }
  return parts.join("/");
}

function notPlain(name: string): Fault {
  return new Fault(`its entry ${JSON.stringify(name)} is a link or a special file, but an archive holds only files and folders`);
}

function readFolder(root: string): Entries {
  const entries: Entries = new Map();
  const visit = (name: string): void => {
    const file = path.join(root, name);
    const stats = fs.lstatSync(file, { throwIfNoEntry: false });
    if (stats?.isDirectory()) for (const child of fs.readdirSync(file)) visit(`${name}/${child}`);
    else if (stats?.isFile()) entries.set(checkedName(name), fs.readFileSync(file));
    else if (stats) throw notPlain(name);
  };
  [MANIFEST, ...FOLDERS].forEach(visit);
  return entries;
}

function readTarball(file: string): Entries {
  const entries: Entries = new Map();
  let total = 0;
  try {
    loadTar().list({
      file, sync: true, strict: true,
      onReadEntry(entry) {
        const name = checkedName(entry.path);
        if (entry.type === "Directory") return;
        if (!["File", "OldFile", "ContiguousFile"].includes(entry.type)) throw notPlain(entry.path);
        if ((total += entry.size) > MOST_BYTES) throw new Fault(`it holds more than ${MOST_BYTES} bytes`);
        const pieces: Buffer[] = [];
        entry.on("data", (piece) => pieces.push(piece)).on("end", () => entries.set(name, Buffer.concat(pieces)));
      },
    });
  } catch (error) {
    throw error instanceof Fault ? error : new Fault(`it is not a whole .tar.gz file (${(error as Error).message})`);
  }
  // `tar czf a.tar.gz FOLDER` puts everything under one name.
  const top = `${[...entries.keys()][0]?.split("/")[0]}/`;
  const isNested = entries.has(top + MANIFEST) && [...entries.keys()].every((name) => name.startsWith(top));
  return isNested ? new Map([...entries].map(([name, contents]) => [checkedName(name.slice(top.length)), contents])) : entries;
}

function checkTree(entries: Entries): void {
  const folders = new Set(FOLDERS);
  for (const name of entries.keys()) for (const { index } of name.matchAll(/\//g)) folders.add(name.slice(0, index));
  const clash = [...entries.keys()].find((name) => name === "" || folders.has(name));
  if (clash !== undefined) throw new Fault(`its entry ${JSON.stringify(clash)} is both a file and a folder`);
}

function loadTar(): typeof import("tar") {
  return require("tar");
}

function isHash(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function checkBuilt(className: string, record: BuiltRecord, entries: Entries): void {
  const lists = isHash(record) ? [record.companions, record.shared_libraries, record.system_libraries] : [undefined];
  if (!lists.every((list) => Array.isArray(list) && list.every((item) => typeof item === "string")) || typeof record.platform !== "string") {
    throw new Fault(`built_h in its ${MANIFEST} has a malformed record for ${className}: ${JSON.stringify(record)}`);
  }
  for (const name of [record.library, ...record.companions, ...record.shared_libraries]) {
    if (!entries.has(name)) throw new Fault(`its ${MANIFEST} names the file ${JSON.stringify(name)} for ${className}, but it has no such entry`);
  }
}

function parseManifest(entries: Entries): Manifest {
  const text = entries.get(MANIFEST)?.toString();
  if (text === undefined) throw new Fault(`it has no ${MANIFEST}`);
  let manifest: Manifest;
  try {
    manifest = JSON.parse(text);
  } catch (error) {
    throw new Fault(`its ${MANIFEST} is not JSON (${(error as Error).message})`);
  }
  const version = manifest?.format_version;
  if (version !== undefined && !(Number.isInteger(version) && version >= 1 && version <= FORMAT_VERSION)) {
    throw new Fault(`its format version is ${JSON.stringify(version)}, but this spvmcc reads up to version ${FORMAT_VERSION}; update spvm-js`);
  }
  if (!isHash(manifest?.classes_h)) throw new Fault(`its ${MANIFEST} has no hash classes_h`);
  for (const name of Object.keys(manifest.classes_h)) {
    if (!/^\w+(?:::\w+)*$/.test(name)) throw new Fault(`its ${MANIFEST} lists ${JSON.stringify(name)}, which is not the name of a class`);
    if (version !== undefined && !entries.has(`${stemOf(name)}.spvm`)) {
      throw new Fault(`it lists the class ${name}, but has no ${stemOf(name)}.spvm`);
    }
  }
  for (const [name, record] of Object.entries(manifest.built_h ?? {})) checkBuilt(name, record, entries);
  return manifest;
}

/** Where the files of a class are, without their extensions. */
export function stemOf(className: string): string {
  return `SPVM/${className.replaceAll("::", "/")}`;
}

export function readArchive(location: string): Archive {
  try {
    const stats = fs.statSync(location, { throwIfNoEntry: false });
    if (!stats) throw new Fault("there is no such file or folder");
    const entries = stats.isDirectory() ? readFolder(location) : readTarball(location);
    checkTree(entries);
    const manifest = parseManifest(entries);
    entries.delete(MANIFEST);
    return { manifest, entries };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new ShipError(`cannot open the archive ${location}: ${error.message}`);
  }
}

/** Writes an archive's files into a folder that has none of them. */
export function unpackArchive({ manifest, entries }: Archive, folder: string): void {
  for (const name of FOLDERS) fs.mkdirSync(path.join(folder, name), { recursive: true });
  for (const [name, contents] of [...entries, [MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`] as const]) {
    const file = path.join(folder, checkedName(name));
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, contents, { flag: "wx" });
  }
}

/** What a user may have added to the archive that is about to be replaced. Anything but an archive or an empty folder is refused. */
function entriesToKeep(location: string): Entries {
  const stats = fs.statSync(location, { throwIfNoEntry: false });
  if (!stats || (stats.isDirectory() && fs.readdirSync(location).length === 0)) return new Map();
  if (!isTarball(location) && !fs.existsSync(path.join(location, MANIFEST))) {
    throw new ShipError(`cannot write the archive ${location}: something else is there, which has no ${MANIFEST}`);
  }
  return new Map([...readArchive(location).entries].filter(([name]) => !/^(?:SPVM|object)\//.test(name)));
}

function writeTarball(archive: Archive, location: string, workFolder: string): void {
  const [folder, file] = [path.join(workFolder, "packed"), path.join(workFolder, "packed.tar.gz")];
  unpackArchive(archive, folder);
  // With fixed times and a fixed order, the same files give the same bytes.
  const names = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort().map((name) => `./${name}`);
  loadTar().create({ file, cwd: folder, sync: true, gzip: true, portable: true, noDirRecurse: true, mtime: new Date(Date.UTC(2000, 0)) }, names);
  writeOutput(location, fs.readFileSync(file));
}

/** Whatever else is in the folder stays. The new parts are complete before any of the old ones is moved away. */
function writeFolder(archive: Archive, location: string): void {
  makeFolder(location);
  const staging = fs.mkdtempSync(path.join(location, ".new-"));
  try {
    unpackArchive(archive, staging);
    for (const name of [...FOLDERS, MANIFEST]) {
      if (name !== MANIFEST && fs.existsSync(path.join(location, name))) fs.renameSync(path.join(location, name), path.join(staging, `${name}.old`));
      fs.renameSync(path.join(staging, name), path.join(location, name));
    }
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

export function writeArchive({ manifest, entries }: Archive, location: string, workFolder: string): void {
  if (isTarball(location)) checkOutputFile(location);
  const archive = { manifest, entries: new Map([...entriesToKeep(location), ...entries]) };
  if (isTarball(location)) writeTarball(archive, location, workFolder);
  else writeFolder(archive, location);
}
