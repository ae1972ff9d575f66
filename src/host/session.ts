// One running program and what it was compiled from. It takes units from the cache, or else from the compiler, and links them.
import * as runtimeExports from "#runtime";
import {
  type BasicType, type ClassInfo, type CompileResult, type Host, linkUnit, type MethodFunction, type NativeModule, nodeConsole, relink, Runtime,
  type RuntimeCompiler, setConsole, type Unit,
} from "#runtime";
import { growCallStack } from "../../runtime/call-stack";
import type { Diagnostic } from "../syntax/diagnostic";
import { Cache, type Entry } from "./cache";
import type { Compilation } from "./compiler";
import { evaluateUnit } from "./evaluate";
import { LIBRARY_DIRECTORY, loadCompiler, loadNativeBuilder } from "./installation";
import { nativeFileOf } from "./native-file";
import type { Request, Sources, Step } from "./request";

/** The program has errors. The message is their rendering. */
export class CompileError extends Error {
  declare readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics.map(loadCompiler().renderDiagnostic).join("\n\n"));
    // Not enumerable, or Node would print them a second time.
    Object.defineProperty(this, "diagnostics", { value: diagnostics });
  }
}

CompileError.prototype.name = "CompileError";

export class Session implements Host {
  readonly runtime: Runtime = new Runtime(this);
  /** Compile even if the cache has the program. */
  ignoresCache = false;
  /** A user's native file has been loaded, and may have left work for Node's event loop. */
  hasRunUserJs = false;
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

  /** The files outside the library that the program was compiled from. */
  get sourceFiles(): string[] {
    return [...this.sources].filter(([, bytes]) => bytes !== null).map(([file]) => file);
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
        // Which classes the failed attempt loaded must not decide the IDs of later ones, which the cache may supply.
        if (mayCache) this.compilation = undefined;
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
    const link = (linked: Unit): void => linkUnit(this.runtime, linked, evaluateUnit(unit), runtimeExports);
    if (this.linked !== undefined && !this.isOpen) relink(this.runtime, unit, link);
    else link(unit);
    this.linked = unit;
  }

  /** Compiles and links a batch, and returns its last class. INIT blocks are left to `runtime.initialize`. */
  load(batch: Step[]): BasicType {
    const { scriptCount } = this;
    const { unit, className } = this.compile(batch);
    try {
      this.link(unit);
    } catch (error) {
      // It was refused, so the next unit must be made without it.
      this.request.batches.pop();
      this.scriptCount = scriptCount;
      this.compilation = undefined;
      throw error;
    }
    return this.runtime.basicType(className);
  }

  loadNatives({ info }: BasicType): NativeModule | undefined {
    if (info?.library) return require(`${info.path?.replace(/\.spvm$/, "")}.js`);
    const file = nativeFileOf(info as ClassInfo);
    if (file === undefined) return undefined;
    this.hasRunUserJs = true;
    return require(file);
  }

  explainMissingNative({ info }: BasicType, name: string): string | undefined {
    return loadCompiler().explainMissingNative(info as ClassInfo, name);
  }

  demandCallback({ name }: BasicType): void {
    this.load([{ kind: "callback", name }]);
  }

  loadC(type: BasicType): (methodName: string) => MethodFunction {
    return loadNativeBuilder().buildAndLoad(type, { directories: type.info?.inC?.directories ?? [], cache: this.cache, rebuilds: this.ignoresCache });
  }

  demandMethod(type: BasicType, name: string): void {
    this.load([{ kind: "method", className: type.name, name }]);
    this.runtime.initialize();
  }

  growCallStack(): void {
    growCallStack();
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
