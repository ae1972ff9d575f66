// The state of one function while it is emitted: its statements so far, its temporaries, and the counts that it holds.
//
// Emitting an expression returns JavaScript, and may first add statements. Every assignment is such a statement:
//
//   $sum + $items->[$i++]      becomes      const old = $i;
//                                           $i = old + 1 | 0;
//                                           ... $sum + ($items.data[old] ?? numberAt($items, old)) | 0
//
// When an operand adds statements, the operands to its left are saved in temporaries first. A bare local is not,
// which gives the reference's rule that it is read last.
import type * as ES from "estree";
import type { Facts } from "../analysis/facts";
import type { Local, MethodDef } from "../check/model";
import type { Expr } from "../check/typed";
import type { Type } from "../check/types";
import { findTextVariables, type TextVariable } from "./bare-text";
import { draftVariableOf } from "./draft-plans";
import * as es from "./es";
import { type Origin, withOrigin } from "./print";
import type { RuntimeName, UnitScope } from "./unit-scope";

/** A variable that holds a count. It is declared at the top of the function, so that one `finally` can release them all. */
export interface Holder {
  variable: ES.Identifier;
  type: Type;
}

export interface BlockScope {
  /** In the order of declaration, which is the order of release. */
  holders: Holder[];
  /** Variables that are declared in code that may be skipped, but are visible after it. */
  hoisted: es.Statement[];
}

/** Where `next`, `last`, `break` or a `die` goes. */
export interface JumpTarget {
  kind: "loop" | "switch" | "eval";
  label: string;
  /** How many blocks stay open. */
  depth: number;
  isBrokenOut?: boolean;
  isContinued?: boolean;
  /** The step needs statements, so `next` leaves a labelled block instead of continuing. */
  bodyLabel?: string;
}

/** What an expression did while it was emitted. */
export interface Emitted<T> {
  result: T;
  statements: es.Statement[];
  /** It calls a method or stores to an object, so it can change anything but a plain local. */
  hasEffects: boolean;
  assignsLocals: boolean;
}

/** The variable that an operand is, which is read last. An assignment is the variable on its right, or else the one on its left. */
export function bareLocal(expr: Expr): Local | undefined {
  if (expr.kind === "assign") return bareLocal(expr.value) ?? bareLocal(expr.target);
  if (expr.kind === "declare") return (expr.value && bareLocal(expr.value)) ?? expr.local;
  return expr.kind === "local" ? expr.local : undefined;
}

export type Form = "plain" | "generator" | "draft";

export class FunctionScope {
  readonly unit: UnitScope;
  readonly facts: Facts;
  readonly method: MethodDef;
  readonly isGenerator: boolean;
  readonly isDraftForm: boolean;
  readonly draftVariable: Local | undefined;
  readonly blocks: BlockScope[] = [];
  readonly jumpTargets: JumpTarget[] = [];
  readonly holders: Holder[] = [];
  /** One place for each field of a multi-numeric variable, and otherwise just one. */
  readonly places = new Map<Local, es.Target[]>();
  /** The one-element arrays that referenced variables live in. */
  readonly cells = new Map<Local, ES.Identifier>();
  readonly textVariables: Map<Local, TextVariable>;
  readonly neverUndef = new Set<Local>();
  /** How many loops are around each variable's declaration. A parameter has no entry. */
  readonly loopDepths = new Map<Local, number>();
  loopDepth = 0;
  statements: es.Statement[] = [];
  /** The source offset of what is being emitted. */
  at: number;
  /** While another method is being inlined, the offset of its call. */
  inlinedAt: number | undefined;
  // How many of each have been emitted so far. Comparing before and after tells what a piece of code does.
  effects = 0;
  calls = 0;
  loops = 0;
  elementAccesses = 0;
  /** The string variables that have been indexed, and the variables that have been assigned, in order. */
  readonly indexedStrings: Local[] = [];
  readonly assignedLocals: Local[] = [];
  /** Those of the string variables that a whole loop has indexed. */
  readonly scannedStrings: Local[] = [];
  /** The code may be skipped, or sits in a JavaScript block that ends before its SPVM block does. */
  isNested = false;
  /** The code runs again without its block ending, as a loop's condition does. */
  isRepeated = false;
  nameCount = 0;
  longSlots = 0;
  usesErrorId = false;
  private readonly nameCounts = new Map<string, number>();
  private readonly temporaries = new Set<string>();

  constructor(unit: UnitScope, method: MethodDef, form: Form) {
    this.unit = unit;
    this.facts = unit.facts;
    this.method = method;
    this.isGenerator = form === "generator";
    this.isDraftForm = form === "draft";
    this.draftVariable = this.isDraftForm ? draftVariableOf(this.facts, method) : undefined;
    this.at = method.span.start;
    this.textVariables = method.body ? findTextVariables(this.facts, method.body) : new Map();
    if (this.draftVariable) this.textVariables.set(this.draftVariable, { needsFlags: false, isPart: false });
  }

  get origin(): Origin {
    return { method: this.method, offset: this.inlinedAt ?? this.at };
  }

  /** A name that V8 can report a fault or a frame at. */
  located(name: string | ES.Identifier): ES.Identifier {
    return withOrigin(typeof name === "string" ? es.id(name) : name, this.origin);
  }

  member(object: es.Expression, name: string): ES.MemberExpression {
    return es.member(object, this.located(name));
  }

  callRuntime(name: RuntimeName, ...args: es.Expression[]): es.Expression {
    return es.call(this.located(this.unit.runtime(name)), args);
  }

  add(statement: es.Statement): void {
    this.statements.push(statement.loc ? statement : withOrigin(statement, this.origin));
  }

  addAll(statements: es.Statement[]): void {
    for (const statement of statements) this.statements.push(statement);
  }

  freshName(base: string): string {
    this.nameCount++;
    const count = (this.nameCounts.get(base) ?? 0) + 1;
    this.nameCounts.set(base, count);
    if (base.startsWith("$")) return count === 1 ? base : `${base}$${count}`;
    return `${base}${count}`;
  }

  /** Evaluates `value` now, and returns a constant that holds it. */
  save(value: es.Expression): es.Expression {
    if (es.isLiteral(value) || (value.type === "Identifier" && this.temporaries.has(value.name))) return value;
    const name = this.freshName("t");
    this.temporaries.add(name);
    this.add(es.declare("const", es.id(name), value));
    return es.id(name);
  }

  /** `value` in a form that can be written twice. */
  atom(value: es.Expression): es.Expression {
    return es.isAtom(value) ? value : this.save(value);
  }

  /** Emits without adding to the current statements. */
  capture<T>(emit: () => T): Emitted<T> {
    const { statements: outer, effects } = this;
    const assignments = this.assignedLocals.length;
    this.statements = [];
    const result = emit();
    const { statements } = this;
    this.statements = outer;
    return { result, statements, hasEffects: this.effects > effects, assignsLocals: this.assignedLocals.length > assignments };
  }

  /** The same, for code that will sit in a JavaScript block of its own. */
  captureNested<T>(emit: () => T, isRepeated = false): Emitted<T> {
    const { isNested, isRepeated: wasRepeated } = this;
    this.isNested = true;
    this.isRepeated ||= isRepeated;
    const emitted = this.capture(emit);
    this.isNested = isNested;
    this.isRepeated = wasRepeated;
    return emitted;
  }

  /**
   * Emits operands so that they are evaluated in order, provided that the results are used in that order too.
   * With `asAtoms` each result can be written twice, and used in any order.
   */
  operands(operands: Expr[], emit: (operand: Expr, index: number) => es.Expression[], asAtoms = false): es.Expression[][] {
    return this.inOrder(operands, operands.map((operand, index) => this.capture(() => emit(operand, index))), asAtoms);
  }

  inOrder(operands: Expr[], emitted: Emitted<es.Expression[]>[], asAtoms: boolean): es.Expression[][] {
    const lastWithStatements = emitted.findLastIndex(({ statements }) => statements.length > 0);
    const lastAssigning = emitted.findLastIndex(({ assignsLocals }) => assignsLocals);
    const lastWithEffects = emitted.findLastIndex(({ hasEffects }) => hasEffects);
    // A call can change a referenced local, which must be read after it.
    const savesCalls = operands.some((operand, index) => bareLocal(operand)?.referenced && index < lastWithEffects);
    const results = emitted.map(({ result, statements }, index) => {
      this.addAll(statements);
      if (bareLocal(operands[index])) return result;
      const isOvertaken = index < lastWithStatements || savesCalls;
      return result.map((part) => {
        if (index < lastAssigning || (isOvertaken && !es.isArithmetic(part))) return this.save(part);
        return asAtoms ? this.atom(part) : part;
      });
    });
    return asAtoms ? results.map((parts) => parts.map((part) => this.atom(part))) : results;
  }

  isCounted(type: Type): boolean {
    return this.facts.counting.holds(type);
  }

  retain(value: es.Expression, type: Type): es.Expression {
    return value === es.NULL ? value : es.call(this.unit.counter("retain", type), [value]);
  }

  release(value: es.Expression, type: Type): es.Expression {
    const plain = es.call(this.located(this.unit.counter("release", type)), [value]);
    if (!this.isGenerator || type.dimension > 0 || !this.facts.blockingEnds.has(type.basic) || !es.isAtom(value)) return plain;
    return es.conditional(this.callRuntime("mayBlockToRelease", value), es.yieldFrom(this.callRuntime("releaseBlocking", value)), plain);
  }

  newHolder(name: string, type: Type): Holder {
    const holder = { variable: es.id(name), type };
    this.holders.push(holder);
    this.blocks[this.blocks.length - 1].holders.push(holder);
    return holder;
  }

  /** Stores a value that comes with a count, then releases what the holder had. */
  replace({ variable, type }: Holder, owned: es.Expression, mayBeFull: boolean): void {
    const old = mayBeFull ? es.id(this.freshName("t")) : undefined;
    if (old) this.add(es.declare("const", old, variable));
    this.add(es.assign(variable, owned));
    if (!old) return;
    this.effects++;
    this.add(es.statement(this.release(old, type)));
  }

  /** Keeps a value that comes with a count until the block ends, as the reference keeps its temporaries. */
  hold(owned: es.Expression, type: Type): es.Expression {
    const holder = this.newHolder(this.freshName("held"), type);
    this.temporaries.add(holder.variable.name);
    this.replace(holder, owned, this.isRepeated);
    return holder.variable;
  }

  releaseAll(holders: Holder[]): void {
    for (const { variable, type } of holders) this.add(es.assign(variable, this.release(variable, type)));
  }

  /** Releases what the open blocks from `depth` inwards hold, outermost first. */
  leaveBlocks(depth: number): void {
    this.releaseAll(this.blocks.slice(depth).flatMap(({ holders }) => holders));
  }

  errorId(): ES.Identifier {
    this.usesErrorId = true;
    return es.id("errorId");
  }
}
