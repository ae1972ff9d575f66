// One run of spvmcc: from a script or a class to an executable, a JavaScript file or an archive.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { FORK_FLAGS } from "../../runtime/process-state";
import { loadCompiler, loadNativeBuilder } from "../host/installation";
import type { LoadStep } from "../host/steps";
import type { BuildSettings } from "../native/builder";
import type { Config } from "../native/config";
import { buildArchive } from "./archive-build";
import { writeArchive } from "./archive-format";
import { archiveOf, foldersIn, prebuiltBridge, prebuiltClass, useArchive, type UsedArchive } from "./archive-use";
import { buildClass, buildSettings, type CarriedClasses, carryClasses, type ReadyClass, uncarriedLibraries } from "./c-classes";
import { Hold, PLATFORM } from "./cargo";
import { compile, type Compiled } from "./compile";
import { ShipError } from "./errors";
import { makeExecutable } from "./executable";
import { checkOutputFile, refuseToReplaceInput, writeOutput } from "./output";
import { makeScript } from "./script";

export interface Order {
  step: LoadStep;
  output: string;
  format: "executable" | "cjs" | "mjs" | "archive";
  includes: string[];
  extraClasses: string[];
  archives: string[];
  objectFiles: string[];
  mode: string | undefined;
  rebuilds: boolean;
  /** `CommandInfo->WARNING`. */
  warnings: boolean;
  warn(message: string): void;
}

interface Build {
  order: Order;
  compiled: Compiled;
  used: UsedArchive[];
  settings: BuildSettings;
  /** Files that the result must not replace. */
  inputs: string[];
  workFolder: string;
}

/** `app.config` beside `app.spvm`, or `app.MODE.config`. Only the second has to exist. */
function configOf({ step, includes, mode }: Order): Config | undefined {
  const { findConfig, readConfig } = loadNativeBuilder();
  const candidates = step.kind === "script" ? [step.file] : includes.map((folder) => `${path.join(folder, "SPVM", ...step.name.split("::"))}.spvm`);
  const stem = candidates.find((file) => fs.existsSync(file))?.replace(/\.spvm$/, "");
  const file = stem && findConfig(mode === undefined ? stem : `${stem}.${mode}`);
  if (!file && mode !== undefined && stem) {
    throw new ShipError(`the mode "${mode}" needs the config ${stem}.${mode}.config, but there is no such file`);
  }
  return file ? readConfig(file) : undefined;
}

function prepare(order: Order, workFolder: string): Build {
  const { step, format, extraClasses } = order;
  const config = configOf(order);
  const configs = config ? [config, config.global] : [];
  const listed = (name: string): string[] => configs.flatMap((owner) => owner.list(name));
  const used = [...order.archives, ...listed("spvm_archives")].map((location) => useArchive(location, workFolder));
  const directories = new Map([
    ...order.includes.map((folder) => [folder, folder]),
    ...used.map(({ folder, location }) => [folder, path.basename(path.resolve(location))]),
  ].map(([folder, label]) => [path.join(folder, "SPVM"), path.join(label, "SPVM")]));
  const isForJavaScript = format === "archive" || (step.kind === "class" && format !== "executable");
  const compiled = compile({ step, extraClasses, directories }, isForJavaScript ? "javascript" : "main");
  for (const warning of loadCompiler().checkNativeExports(compiled.unit.classes)) order.warn(loadCompiler().renderDiagnostic(warning));
  const settings = buildSettings(compiled.directories, {
    includeDirectories: foldersIn(used, "include"),
    libraryDirectories: foldersIn(used, "lib"),
    objectFiles: order.objectFiles,
    buildType: configs.map((owner) => owner.text("build_type")).find(Boolean),
    rebuilds: order.rebuilds,
  });
  const named = [step.kind === "script" ? step.file : [], config?.file ?? [], order.objectFiles].flat();
  return { order, compiled, used, settings, workFolder, inputs: [...named.map((file) => path.resolve(file)), ...compiled.sourceFiles] };
}

function classesInC({ order, compiled, used, settings }: Build): CarriedClasses | undefined {
  const ready = new Map<string, ReadyClass>();
  for (const info of compiled.unit.classes.filter(({ inC }) => inC)) {
    const builtFor = archiveOf(info, used)?.manifest.built_h?.[info.name]?.platform ?? PLATFORM;
    if (builtFor !== PLATFORM) order.warn(`spvmcc: note: the archive has ${info.name} built for ${builtFor}, so it is built again for ${PLATFORM}`);
    const built = prebuiltClass(info, used) ?? buildClass(info, settings);
    ready.set(info.name, built);
    for (const name of uncarriedLibraries(built)) {
      order.warn(`spvmcc: warning: ${info.name} links to the library "${name}", which must be installed wherever the program runs`);
    }
  }
  return ready.size === 0 ? undefined : carryClasses(ready, prebuiltBridge(used) ?? loadNativeBuilder().buildBridge(settings));
}

async function shipProgram(build: Build, format: "executable" | "cjs" | "mjs"): Promise<void> {
  const { order: { output, step, warnings, warn }, compiled } = build;
  if (compiled.unit.traits.includes("compiles")) {
    warn("spvmcc: warning: the program can call Native::Compiler, which throws Error::NotSupported in what spvmcc builds");
  }
  const hold = new Hold(format === "executable");
  const isLibrary = step.kind === "class" && format !== "executable";
  const { text, inputs } = await makeScript({
    compiled, format, isLibrary, warnings, hold, inC: classesInC(build), warn: (message) => warn(`spvmcc: warning: ${message}`),
  });
  refuseToReplaceInput(output, [...build.inputs, ...inputs, ...build.used.map(({ location }) => path.resolve(location))]);
  const flags = compiled.unit.traits.includes("forks") ? FORK_FLAGS : [];
  const contents = format === "executable" ? fs.readFileSync(makeExecutable(text, hold.assets, flags, build.workFolder)) : text;
  writeOutput(output, contents, isLibrary ? 0o666 : 0o777);
}

async function shipArchive({ order: { output, step, mode, warn }, compiled, used, settings, inputs, workFolder }: Build): Promise<void> {
  const name = step.kind === "script" ? path.basename(step.file, ".spvm") : step.name;
  const archive = await buildArchive({ compiled, used, name, mode, settings, warn: (message) => warn(`spvmcc: warning: ${message}`) });
  if (Object.keys(archive.manifest.classes_h).length === 0) warn(`spvmcc: warning: ${name} uses no class of its own, so the archive has none`);
  refuseToReplaceInput(output, inputs);
  refuseToReplaceInput(path.join(output, "SPVM"), compiled.directories.map((directory) => path.resolve(directory)));
  writeArchive(archive, output, workFolder);
}

export async function ship(order: Order): Promise<void> {
  if (order.format !== "archive") checkOutputFile(order.output);
  const workFolder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "spvmcc-")));
  const removeWorkFolder = (): void => fs.rmSync(workFolder, { recursive: true, force: true });
  // It can hold a whole copy of Node, so an interrupted build removes it too.
  process.once("SIGINT", () => {
    removeWorkFolder();
    process.kill(process.pid, "SIGINT");
  });
  try {
    const build = prepare(order, workFolder);
    await (order.format === "archive" ? shipArchive(build) : shipProgram(build, order.format));
  } catch (error) {
    throw error instanceof loadNativeBuilder().BuildError ? new ShipError(error.message) : error;
  } finally {
    removeWorkFolder();
  }
}
