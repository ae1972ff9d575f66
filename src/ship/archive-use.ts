// Archives that a build takes classes from. Each is unpacked into the build's own folder.
import fs from "node:fs";
import path from "node:path";
import type { ClassInfo } from "#runtime";
import { LIBRARY_DIRECTORY } from "../host/installation";
import { type Archive, readArchive, stemOf, unpackArchive } from "./archive-format";
import { bridgeDigest, type ReadyClass } from "./c-classes";
import { PLATFORM } from "./cargo";

export interface UsedArchive extends Archive {
  /** As the user named it. */
  location: string;
  folder: string;
}

export function removeClass({ manifest, entries }: Archive, className: string): void {
  const stem = `${stemOf(className)}.`;
  for (const name of entries.keys()) if (name.startsWith(stem) || name.startsWith(`object/${stem}`)) entries.delete(name);
  delete manifest.classes_h[className];
  delete manifest.built_h?.[className];
}

/** The reference archives its own standard library too, and that works only with its own virtual machine. */
function removeStandardLibrary(archive: Archive): void {
  for (const name of archive.entries.keys()) {
    const relative = /^SPVM\/(.*)\.spvm$/.exec(name)?.[1];
    if (relative && fs.existsSync(`${LIBRARY_DIRECTORY}/${relative}.spvm`)) removeClass(archive, relative.replaceAll("/", "::"));
  }
  for (const name of Object.keys(archive.manifest.classes_h)) if (!archive.entries.has(`${stemOf(name)}.spvm`)) removeClass(archive, name);
}

export function useArchive(location: string, workFolder: string): UsedArchive {
  const archive = readArchive(location);
  if (archive.manifest.format_version === undefined) removeStandardLibrary(archive);
  const folder = fs.mkdtempSync(path.join(workFolder, "archive-"));
  unpackArchive(archive, folder);
  return { ...archive, location, folder };
}

/** The archives' folders of this name that have something in them. */
export function foldersIn(archives: UsedArchive[], name: "include" | "lib"): string[] {
  return archives.map(({ folder }) => path.join(folder, name)).filter((folder) => fs.readdirSync(folder).length > 0);
}

export function archiveOf(info: ClassInfo, archives: UsedArchive[]): UsedArchive | undefined {
  return archives.find(({ folder }) => info.directory === path.join(folder, "SPVM"));
}

/** The class as its archive has it built, if that was for this platform. */
export function prebuiltClass(info: ClassInfo, archives: UsedArchive[]): ReadyClass | undefined {
  const archive = archiveOf(info, archives);
  const record = archive?.manifest.built_h?.[info.name];
  if (!archive || record?.platform !== PLATFORM) return undefined;
  const place = (name: string): string => path.join(archive.folder, name);
  return {
    library: place(record.library),
    companions: record.companions.map(place),
    sharedLibraries: record.shared_libraries.map(place),
    systemLibraries: record.system_libraries,
    usesCpp: Boolean(record.uses_cpp),
  };
}

/** Where an archive keeps the bridge to C that suits this release and this platform. */
export function bridgeEntry(): string {
  return `object/bridge/${PLATFORM}-${bridgeDigest()}.node`;
}

export function prebuiltBridge(archives: UsedArchive[]): string | undefined {
  const name = bridgeEntry();
  const archive = archives.find(({ entries }) => entries.has(name));
  return archive && path.join(archive.folder, name);
}
