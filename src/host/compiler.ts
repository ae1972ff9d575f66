// The compiler, from a request to a unit. It is built as a file of its own, which a cached run never loads.
import path from "node:path";
import { decodeUtf8, type Unit } from "#runtime";
import { Facts } from "../analysis/facts";
import { ClassSearch } from "../check/class-search";
import { functionClassFor } from "../check/function-classes";
import type { ClassDef, MethodDef } from "../check/model";
import { Program } from "../check/program";
import { isVoid } from "../check/types";
import { emitUnit } from "../emit/unit";
import { type Diagnostic, renderDiagnostic } from "../syntax/diagnostic";
import { SourceFile } from "../syntax/source";
import type { Request, Sources, Step } from "./request";

export { sourceMapOf } from "../emit/source-map";
export { declarationsOf } from "./declarations";
export { checkNativeExports, explainMissingNative } from "./native-exports";
export { renderDiagnostic };

export type Outcome = { unit: Unit; className: string; diagnostics?: undefined } | { diagnostics: Diagnostic[] };

/** A program that grows batch by batch. */
export class Compilation {
  readonly search: ClassSearch;
  private readonly program: Program;
  private readonly entry: Request["entry"];
  private readonly roots: MethodDef[] = [];
  private facts: Facts | undefined;

  /** Repeats the batches of `request` on `sources`, to arrive at the classes that a cached unit was made from. */
  constructor(request: Request, sources: Sources, libraryDirectory: string) {
    this.search = new ClassSearch([...request.directories], libraryDirectory);
    for (const [file, bytes] of sources) this.search.seen.set(file, bytes);
    this.program = new Program(this.search);
    this.entry = request.entry;
    for (const batch of request.batches) if (this.check(batch)) this.analyze();
  }

  /** Adds a batch. The unit has the whole program, or only the new classes if it was compiled to expect them. */
  add(batch: Step[]): Outcome {
    const firstClassId = this.facts?.reachability.isOpen ? this.program.nextClassId : 0;
    const added = this.check(batch);
    const facts = added && this.analyze();
    if (!added || !facts || this.program.diagnostics.length > 0) return { diagnostics: this.program.diagnostics };
    return { unit: emitUnit(this.program, facts, { firstClassId, describesMethods: this.entry !== "main" }), className: added.name };
  }

  private analyze(): Facts {
    const isExported = this.entry === "javascript";
    return (this.facts = new Facts(this.program, { roots: this.roots, open: this.entry === "reflection", exported: isExported, goroutines: isExported }));
  }

  private check(batch: Step[]): ClassDef | undefined {
    const directories = [...this.search.directories];
    let added: ClassDef | undefined;
    for (const step of batch) {
      added = this.checkStep(step);
      if (added) continue;
      this.search.directories = directories;
      return undefined;
    }
    return added && this.entry === "main" && !this.facts ? this.addMain(added) : added;
  }

  private checkStep(step: Step): ClassDef | undefined {
    const { program, search } = this;
    if ("directories" in step && step.directories) search.directories = [...new Set([...step.directories, ...search.directories])];
    switch (step.kind) {
      case "class":
        if (step.source) search.given.set(step.name, { ...step.source, origin: {} });
        return program.addClass(step.name);
      case "script": {
        const bin = path.dirname(step.path ?? path.resolve("-e"));
        const expandLib = (operand: string): string => path.join(decodeUtf8(operand).replaceAll("$FindBin::Bin", () => bin), "SPVM");
        return program.addScript(new SourceFile(step.file, step.bytes), { path: step.path }, expandLib);
      }
      case "method": {
        const owner = program.classes.get(step.className);
        this.roots.push(owner?.methods.get(step.name) as MethodDef);
        return owner;
      }
      case "callback": {
        const wanted = program.classes.get(step.name) as ClassDef;
        this.roots.push(...[...(functionClassFor(program, wanted)?.methods.values() ?? [])].filter(({ isNative }) => isNative));
        return wanted;
      }
    }
  }

  private addMain(owner: ClassDef): ClassDef | undefined {
    const main = owner.methods.get("main");
    const { keyword, isBareScript } = owner.decl;
    const help = ["help: declare it as: static method main : void () { ... }"];
    if (!main) this.program.report(owner, keyword, "this class has no main method to run", help);
    else if (!main.isStatic || !isVoid(main.returnType) || main.parameters.length > 0) this.program.report(owner, main.span, "main must be static, void and without parameters", help);
    else if (isBareScript && keyword.start === keyword.end) this.program.report(owner, keyword, "this script is empty");
    else this.roots.push(main);
    return this.program.diagnostics.length === 0 ? owner : undefined;
  }
}
