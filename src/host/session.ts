// One running program and what it was compiled from. It takes units from the cache, or else from the compiler, and links them.
import { existsSync } from "node:fs";
import { Script } from "node:vm";
import * as runtimeExports from "#runtime";
import {
  type BasicType, type CompileResult, currentFrames, type Host, linkUnit, type NativeModule, nodeConsole, registerScript, Runtime,
  type RuntimeCompiler, setConsole, type Unit, type UnitFunction, upgradeObjects,
} from "#runtime";
import type { Diagnostic } from "../syntax/diagnostic";
import { Cache, type Entry } from "./cache";
import type { Compilation } from "./compiler";
import { LIBRARY_DIRECTORY, loadCompiler } from "./installation";
import type { Request, Sources, Step } from "./request";

/** The program has errors. The message is their rendering. */
export class CompileError extends Error {
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics.map(loadCompiler().renderDiagnostic).join("\n\n"));
    this.diagnostics = diagnostics;
  }
}

CompileError.prototype.name = "CompileError";

function isDebugged(): boolean {
  return /--inspect|--enable-source-maps/.test(`${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS ?? ""}`);
}

/** What the counts of existing objects depend on. */
function countingOf(unit: Unit | undefined): string {
  return JSON.stringify([unit?.countsStrings, unit?.countsArrays, unit?.classes.filter(({ counted }) => counted).map(({ id }) => id)]);
}

export class Session implements Host {
  readonly runtime: Runtime = new Runtime(this);
  /** Compile even if the cache has the program. */
  ignoresCache = false;
  private readonly request: Request;
  private readonly sources: Sources = new Map();
  private readonly cache = new Cache();
  /** Absent until a unit is not in the cache. */
  private compilation: Compilation | undefined;
  private linked: Unit | undefined;
  private scriptCount = 0;

  constructor(entry: Request["entry"], directories: string[]) {
    this.request = { entry, directories, cwd: process.cwd(), batches: [] };
    setConsole(nodeConsole);
  }

  /** Classes are added to the running code, instead of the whole program being compiled again. */
  private get isOpen(): boolean {
    return this.request.entry === "reflection" || (this.linked?.traits.includes("compiles") ?? false);
  }

  /** Compiles more of the program without linking it. Throws a CompileError. */
  compile(batch: Step[]): Omit<Entry, "sources"> {
    const request = { ...this.request, batches: [...this.request.batches, batch] };
    const mayCache = !this.isOpen;
    let entry = mayCache && !this.ignoresCache && !this.compilation ? this.cache.read(request, this.sources) : undefined;
    if (!entry) {
      const compilation = this.startCompiler();
      const outcome = compilation.add(batch);
      if (outcome.diagnostics) {
        // What failed may be mended and loaded again.
        for (const file of compilation.search.seen.keys()) if (!this.sources.has(file)) compilation.search.seen.delete(file);
        throw new CompileError(outcome.diagnostics);
      }
      entry = { ...outcome, sources: [...compilation.search.seen] };
      if (mayCache) this.cache.write(request, entry);
    }
    this.request.batches.push(batch);
    this.scriptCount += batch.filter(({ kind }) => kind === "script").length;
    for (const [file, bytes] of entry.sources) this.sources.set(file, bytes);
    return entry;
  }

  link(unit: Unit): void {
    const replaces = this.linked !== undefined && !this.isOpen;
    const isRunning = replaces && currentFrames(1).length > 0;
    if (isRunning && countingOf(unit) !== countingOf(this.linked)) {
      throw new Error("cannot load a class that adds destructors or weak fields while SPVM code is running; require it before the call");
    }
    const sourceMap = isDebugged() ? `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(loadCompiler().sourceMapOf(unit)).toString("base64")}` : "";
    const code = new Script(unit.code + sourceMap, { filename: registerScript(unit.positions) }).runInThisContext() as UnitFunction;
    linkUnit(this.runtime, unit, code, runtimeExports);
    if (replaces) upgradeObjects(this.runtime);
    this.linked = unit;
  }

  /** Compiles and links a batch, and returns its last class. INIT blocks are left to `runtime.initialize`. */
  load(batch: Step[]): BasicType {
    const { unit, className } = this.compile(batch);
    this.link(unit);
    return this.runtime.basicType(className);
  }

  loadNatives({ info }: BasicType): NativeModule | undefined {
    const stem = info?.path?.replace(/\.spvm$/, "");
    if (info?.library) return require(`${stem}.js`);
    const file = stem === undefined ? undefined : [`${stem}.js`, `${stem}.cjs`].find((candidate) => existsSync(candidate));
    return file === undefined ? undefined : require(file);
  }

  demandMethod(type: BasicType, name: string): void {
    this.load([{ kind: "method", className: type.name, name }]);
    this.runtime.initialize();
  }

  compiler(): RuntimeCompiler {
    const startCompiler = (): Compilation => this.startCompiler();
    return {
      runtime: this.runtime,
      get searchDirectories(): string[] {
        return startCompiler().search.directories;
      },
      set searchDirectories(directories: string[]) {
        startCompiler().search.directories = directories;
      },
      compileClass: (name) => this.tryLoading({ kind: "class", name }),
      compileSource: (bytes) => this.tryLoading({ kind: "script", file: scriptFileName(this.scriptCount), bytes }),
    };
  }

  newCompiler(): RuntimeCompiler {
    return new Session("reflection", []).compiler();
  }

  private tryLoading(step: Step): CompileResult {
    try {
      return { className: this.load([step]).name, errors: [] };
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      return { errors: error.diagnostics.map(loadCompiler().renderDiagnostic) };
    }
  }

  private startCompiler(): Compilation {
    return (this.compilation ??= new (loadCompiler().Compilation)(this.request, this.sources, LIBRARY_DIRECTORY));
  }
}

/** What `__FILE__` is in source that was given as a string. */
export function scriptFileName(number: number): string {
  return `eval/anon_class/${number}.spvm`;
}
