// Machine code that a program carries. The system loads it only from files, so it is in a private folder for as long as that takes.
// Like builtins.ts, this file must not import the runtime.
import { builtin, nodeProcess } from "./builtins";

export interface Cargo {
  /** What it is, for messages. */
  label: string;
  /** Such as `linux-x64`. */
  platform: string;
  /** By relative path: the contents, deflated and in base64, or the name of an asset of the executable. */
  files: Record<string, { deflated: string } | { asset: string }>;
}

type Files = typeof import("node:fs");

const OTHERS_WRITE = 0o022;
const STICKY = 0o1000;

function contentsOf(file: Cargo["files"][string]): Uint8Array {
  if ("asset" in file) return new Uint8Array(builtin<typeof import("node:sea")>("node:sea").getRawAsset(file.asset) as ArrayBuffer);
  return builtin<typeof import("node:zlib")>("node:zlib").inflateRawSync(Buffer.from(file.deflated, "base64"));
}

/** Whoever can rename an entry of `parent` could put other code in place of ours. */
function makePrivateFolder(fs: Files, parent: string): string {
  const { mode, uid } = fs.statSync(parent);
  const user = nodeProcess.geteuid?.();
  const isShared = (mode & OTHERS_WRITE) !== 0 && (mode & STICKY) === 0;
  if (user !== undefined && (isShared || (uid !== user && uid !== 0))) throw new Error("another user could replace what is put there");
  return fs.mkdtempSync(`${fs.realpathSync(parent)}/spvm-`);
}

function fill(fs: Files, folder: string, { files }: Cargo): void {
  for (const [name, file] of Object.entries(files)) {
    const target = `${folder}/${name}`;
    fs.mkdirSync(target.slice(0, target.lastIndexOf("/")), { recursive: true, mode: 0o700 });
    fs.writeFileSync(target, contentsOf(file), { mode: 0o700, flag: "wx" });
    // This fails on a file system that is mounted with noexec.
    fs.accessSync(target, fs.constants.X_OK);
  }
}

function remove(fs: Files, folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true });
  } catch {
    // Windows keeps a library for as long as it is loaded.
  }
}

function unpack(fs: Files, cargo: Cargo): string {
  const { XDG_RUNTIME_DIR, HOME } = nodeProcess.env;
  const reasons: string[] = [];
  for (const parent of new Set([builtin<typeof import("node:os")>("node:os").tmpdir(), XDG_RUNTIME_DIR, HOME])) {
    if (!parent) continue;
    let folder: string | undefined;
    try {
      fill(fs, (folder = makePrivateFolder(fs, parent)), cargo);
      return folder;
    } catch (error) {
      if (folder !== undefined) remove(fs, folder);
      reasons.push(`${parent} (${(error as Error).message})`);
    }
  }
  throw new Error(`cannot unpack ${cargo.label}; set TMPDIR to a folder of your own that can hold programs. Tried ${reasons.join(", ")}`);
}

/** It fails with a JavaScript error, as the `require` that it stands for would. */
export function withUnpacked<T>(cargo: Cargo, load: (folder: string) => T): T {
  const platform = `${nodeProcess.platform}-${nodeProcess.arch}`;
  if (platform !== cargo.platform) throw new Error(`this program carries ${cargo.label} for ${cargo.platform}, but it runs on ${platform}`);
  const fs = builtin<Files>("node:fs");
  const folder = unpack(fs, cargo);
  try {
    return load(folder);
  } finally {
    remove(fs, folder);
  }
}

/** The exports of `entry`, which is an addon or the main file of a package. */
export function requireCarried(cargo: Cargo, entry: string): unknown {
  return withUnpacked(cargo, (folder) => builtin<typeof import("node:module")>("node:module").createRequire(`${folder}/`)(`./${entry}`));
}
