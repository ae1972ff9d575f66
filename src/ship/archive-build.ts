// Makes an archive of a program's own classes, merged with the archives that it uses.
import fs from "node:fs";
import path from "node:path";
import type { ClassInfo } from "#runtime";
import { loadNativeBuilder, SPVM_VERSION } from "../host/installation";
import { nativeFileOf } from "../host/native-file";
import type { BuildSettings } from "../native/builder";
import { type Archive, type BuiltRecord, type Entries, FORMAT_VERSION, stemOf } from "./archive-format";
import { archiveOf, bridgeEntry, removeClass, type UsedArchive } from "./archive-use";
import { bundle, quote } from "./bundler";
import { buildClass, isUsersFile } from "./c-classes";
import { Hold, PLATFORM } from "./cargo";
import type { Compiled } from "./compile";

export interface ArchiveJob {
  compiled: Compiled;
  used: UsedArchive[];
  name: string;
  mode: string | undefined;
  settings: BuildSettings;
  warn(message: string): void;
}

function relativeName(folder: string, file: string): string | undefined {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] === ".." || path.isAbsolute(relative) ? undefined : relative.replaceAll(path.sep, "/");
}

function addFolder(entries: Entries, prefix: string, folder: string): void {
  for (const name of fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true, encoding: "utf8" }) : []) {
    const file = path.join(folder, name);
    if (fs.statSync(file).isFile()) entries.set(`${prefix}/${relativeName(folder, file)}`, fs.readFileSync(file));
  }
}

/** The first archive that has a class wins, as it does in the search. */
function merge(used: UsedArchive[]): Archive {
  const merged: Archive = { manifest: { classes_h: {} }, entries: new Map() };
  for (const { manifest, entries } of used.toReversed()) {
    for (const name of Object.keys(manifest.classes_h)) removeClass(merged, name);
    const { classes_h, built_h } = merged.manifest;
    merged.manifest = {
      ...merged.manifest, ...manifest, classes_h: { ...classes_h, ...manifest.classes_h }, built_h: { ...built_h, ...manifest.built_h },
    };
    for (const [name, contents] of entries) merged.entries.set(name, contents);
  }
  return merged;
}

/** The sources are there for the compiler, which reads what they ask of the program, and to build the class for another platform. */
function addClassInC({ entries }: Archive, info: ClassInfo, settings: BuildSettings): BuiltRecord {
  const built = buildClass(info, settings);
  const stem = stemOf(info.name);
  const sourceStem = (info.path as string).replace(/\.spvm$/, "");
  const addFile = (name: string, file: string): string => {
    entries.set(name, fs.readFileSync(file));
    return name;
  };
  addFolder(entries, `${stem}.native`, `${sourceStem}.native`);
  for (const folder of built.includeDirectories) addFolder(entries, "include", folder);
  for (const file of built.linkedFiles) if (file.endsWith(".a") && isUsersFile(file)) addFile(`lib/${path.basename(file)}`, file);
  for (const [index, { source, file }] of built.objects.entries()) {
    addFile(index === 0 ? `object/${stem}.o` : `object/${stem}.native/${index}-${path.parse(source).name}.o`, file);
  }
  const extension = path.extname(built.library);
  return {
    platform: PLATFORM,
    library: addFile(`object/${stem}${extension}`, built.library),
    companions: built.companions.map((file, index) => addFile(`object/${stem}.native/linked-${index}${extension}`, file)),
    shared_libraries: built.sharedLibraries.map((file) => addFile(`lib/${path.basename(file)}`, file)),
    system_libraries: built.systemLibraries,
    uses_cpp: built.usesCpp ? 1 : 0,
  };
}

/** Each class's JavaScript becomes one file with all that it imports. What several of them import stays one module. */
async function addJavaScript({ entries }: Archive, own: ClassInfo[], { compiled, warn }: ArchiveJob): Promise<void> {
  const sources = own.flatMap((info): [string, string][] => {
    const file = info.methods?.some(({ native }) => native) && nativeFileOf(info);
    return file ? [[stemOf(info.name), `module.exports = require(${quote(file)});`]] : [];
  });
  if (sources.length === 0) return;
  const { files } = await bundle({
    entries: new Map(sources), classes: compiled.unit.classes, hold: new Hold(false), isStandalone: false, warn,
    output: { entryFileNames: "[name].cjs", chunkFileNames: "object/js/[hash].cjs" },
  });
  for (const [name, code] of files) entries.set(name, Buffer.from(code));
}

/** Whatever else the compiler read beside the classes: C sources, their headers, their configs and their resources. */
function addSources({ entries }: Archive, { compiled, used }: ArchiveJob): void {
  const directories = compiled.directories.filter((directory) => !used.some(({ folder }) => relativeName(folder, directory)));
  for (const file of compiled.sourceFiles.filter((source) => !/\.[cm]?js$/.test(source))) {
    const name = directories.map((directory) => relativeName(directory, file)).find((relative) => relative !== undefined);
    if (name !== undefined) entries.set(`SPVM/${name}`, fs.readFileSync(file));
  }
}

export async function buildArchive(job: ArchiveJob): Promise<Archive> {
  const { compiled: { unit, className }, used, settings } = job;
  const own = unit.classes.filter((info) => !info.library && !info.anon && info.directory !== undefined && !archiveOf(info, used));
  const archive = merge(used);
  const { classes_h, built_h = {}, app_version, mode } = archive.manifest;
  for (const { name } of own) removeClass(archive, name);
  addSources(archive, job);
  for (const info of own) {
    const has = (attribute: "native" | "precompile"): 1 | undefined => (info.methods?.some((method) => method[attribute]) ? 1 : undefined);
    classes_h[info.name] = { native: has("native"), precompile: has("precompile") };
    if (info.inC) built_h[info.name] = addClassInC(archive, info, settings);
  }
  if (own.some(({ inC }) => inC)) archive.entries.set(bridgeEntry(), fs.readFileSync(loadNativeBuilder().buildBridge(settings)));
  await addJavaScript(archive, own, job);
  const sorted = <T>(hash: Record<string, T>): Record<string, T> => Object.fromEntries(Object.keys(hash).sort().map((name) => [name, hash[name]]));
  archive.manifest = {
    format_version: FORMAT_VERSION,
    app_name: job.name,
    app_version: unit.classes.find(({ name }) => name === className)?.version ?? app_version,
    spvm_version: SPVM_VERSION,
    mode: job.mode ?? mode,
    classes_h: sorted(classes_h),
    built_h: sorted(built_h),
  };
  return archive;
}
