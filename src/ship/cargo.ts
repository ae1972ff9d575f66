// Gathers the machine code that a program must carry. runtime/standalone/carried.ts loads it.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { deflateRawSync } from "node:zlib";
import type { Cargo } from "../../runtime/standalone/carried";
import { ShipError } from "./errors";

export const PLATFORM = `${process.platform}-${process.arch}`;

/** Files on disk, by the relative path that they are unpacked to. */
export type FileList = Map<string, string>;

/** Where cargo is kept: in the assets of an executable, or else in the text of the program. */
export class Hold {
  /** Files on disk, by the name of the asset. */
  readonly assets = new Map<string, string>();
  private readonly usesAssets: boolean;

  constructor(usesAssets: boolean) {
    this.usesAssets = usesAssets;
  }

  stow(label: string, files: FileList): Cargo {
    return { label, platform: PLATFORM, files: Object.fromEntries([...files].map(([name, file]) => [name, this.stowFile(name, file)])) };
  }

  private stowFile(name: string, file: string): Cargo["files"][string] {
    if (!this.usesAssets) return { deflated: deflateRawSync(fs.readFileSync(file)).toString("base64") };
    const asset = `${this.assets.size}/${name}`;
    this.assets.set(asset, file);
    return { asset };
  }
}

const LIST_LOADED = "require(process.argv[1]); process.stdout.write(JSON.stringify(Object.keys(require.cache)))";

/** The folder of the package that a file belongs to, and the package's name. */
function packageOf(file: string): { folder: string; name: string } {
  for (let folder = path.dirname(file); folder !== path.dirname(folder); folder = path.dirname(folder)) {
    const manifest = path.join(folder, "package.json");
    const name = fs.existsSync(manifest) ? JSON.parse(fs.readFileSync(manifest, "utf8")).name : undefined;
    if (name) return { folder, name };
  }
  throw new ShipError(`cannot carry ${file}: it belongs to no package`);
}

/**
 * A package with an addon finds it in its own way, which a bundler cannot follow. So the package is loaded once, and the files
 * that this takes are carried in the layout of node_modules.
 */
export function filesOfPackage(main: string): { files: FileList; entry: string } {
  const env = { ...process.env, NODE_OPTIONS: "" };
  const { status, stdout, stderr } = spawnSync(process.execPath, ["-e", LIST_LOADED, main], { encoding: "utf8", env });
  if (status !== 0) throw new ShipError(`the program needs the package ${packageOf(main).name}, which does not load here:\n${stderr.trimEnd()}`);
  const files: FileList = new Map();
  const addFile = (file: string): string => {
    const { folder, name } = packageOf(file);
    const relative = `node_modules/${name}/${path.relative(folder, file).replaceAll(path.sep, "/")}`;
    files.set(relative, file).set(`node_modules/${name}/package.json`, path.join(folder, "package.json"));
    return relative;
  };
  for (const file of JSON.parse(stdout) as string[]) addFile(file);
  return { files, entry: addFile(main) };
}
