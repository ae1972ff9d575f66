// Everything that the emitter needs to know about the program as a whole.
import type { ClassDef, FieldDef, MethodDef } from "../check/model";
import type { Program } from "../check/program";
import { type BasicType, runtimeName, STRING, type Type, typeOf } from "../check/types";
import { findBlocking, findBlockingEnds } from "./blocking";
import { type Callee, CallGraph, findReentrant } from "./call-graph";
import { Counting, findDropping } from "./counting";
import { Reachability } from "./reachability";
import { canShare } from "./sharing";

export interface AnalysisOptions {
  /** What can be called from outside. INIT and END blocks are always roots. */
  roots: MethodDef[];
  /** Assume that classes will be added while the program runs, even if nothing in it says so. */
  open?: boolean;
  /** JavaScript may run any root as a goroutine. */
  goroutines?: boolean;
  /** JavaScript may call the methods of every class outside the library. */
  exported?: boolean;
}

export class Facts {
  readonly reachability: Reachability;
  readonly counting: Counting;
  readonly blocking: Set<Callee>;
  /** Releasing a variable of one of these classes can block. */
  readonly blockingEnds: Set<BasicType>;
  /** These keep their long variables in a frame. The rest have fixed slots. */
  readonly reentrant: Set<Callee>;
  readonly recursive: Set<Callee>;
  readonly dropping: Set<Callee>;
  /** One object may stand for all evaluations of a string literal. */
  readonly sharesStrings: boolean;
  /** The same for all boxes of one int. */
  readonly sharesInts: boolean;
  private readonly testedFields = new Set<FieldDef>();
  private readonly extended = new Set<ClassDef>();
  private readonly resized = new Map<ClassDef, Set<string>>();

  constructor(program: Program, { roots, open = false, goroutines = false, exported = false }: AnalysisOptions) {
    const reachability = new Reachability(program, roots, open, exported);
    const graph = new CallGraph(reachability);
    this.reachability = reachability;
    this.counting = new Counting(program, reachability);
    this.blocking = findBlocking(reachability, graph, goroutines);
    this.blockingEnds = findBlockingEnds(reachability, this.blocking);
    // While a destructor waits in its plain form, other goroutines run inside whatever method released the object.
    this.reentrant = this.blockingEnds.size > 0 ? new Set(reachability.methods) : findReentrant(reachability, graph);
    this.recursive = graph.recursive();
    this.dropping = findDropping(reachability, graph, this.counting);
    this.sharesStrings = canShare(STRING, reachability, this.counting);
    this.sharesInts = canShare(typeOf(program.defaultClass("Int")), reachability, this.counting);
    for (const made of reachability.instantiated) for (const ancestor of made.lineage()) if (ancestor !== made) this.extended.add(ancestor);
    for (const { body, owner } of reachability.methods) {
      for (const field of body?.uses.testsExistence ?? []) this.testedFields.add(field);
      for (const type of body?.uses.resizes ?? []) this.resized.set(owner, (this.resized.get(owner) ?? new Set<string>()).add(runtimeName(type)));
    }
  }

  tracksExistence(field: FieldDef): boolean {
    const { testsExistence, names } = this.reachability.cUsage;
    if (testsExistence && names.has(field.name)) return true;
    return this.testedFields.has(field) || (this.reachability.isOpen && (field.access !== "private" || field.owner.allowed.size > 0));
  }

  /** Whether objects of a class that extends this one are made. */
  hasSubclasses(owner: ClassDef): boolean {
    return this.extended.has(owner);
  }

  /** Whether a class's own code resizes arrays of this type. */
  resizes(owner: ClassDef, type: Type): boolean {
    return this.resized.get(owner)?.has(runtimeName(type)) ?? false;
  }
}
