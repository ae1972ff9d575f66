// What the checker knows while it is inside one method's body.
import type { Name, TypeNode } from "../syntax/ast";
import { placeOf } from "../syntax/diagnostic";
import type { Span } from "../syntax/source";
import { closestName } from "../syntax/suggest";
import { convertForAssignment, explainMismatch } from "./conversions";
import type { ClassDef, FieldDef, Local, Member, MethodDef, Uses } from "./model";
import { intConstant, invalid, localPlace, sequence, statement } from "./nodes";
import type { Program } from "./program";
import { resolveType } from "./resolve-type";
import type { Expr, ExprOf, Statement } from "./typed";
import { isInvalid, type Type, typeName } from "./types";

/** Each takes a word of the call stack. */
const MOST_LOCALS = 30_000;

export class Context {
  readonly program: Program;
  readonly method: MethodDef;
  /** The statements of each `for my`, of which the first declares the list and the last is the loop, with its variable's declaration. */
  readonly foreaches = new Map<Statement[], ExprOf<"declare">>();
  readonly uses: Uses = { calls: [], instantiates: new Set(), weakens: new Set(), testsExistence: new Set(), overwrites: [], resizes: [], tellsApart: [] };
  /** For an anon method, the method that it is written in. */
  readonly enclosing: Context | undefined;
  readonly fieldsRead = new Set<FieldDef>();
  readonly fieldsWritten = new Set<FieldDef>();
  /** How deep the typed tree is at the expression being checked. */
  depth: number;
  /** How many assignments to local variables have been checked. */
  localWrites = 0;
  loops = 0;
  switches = 0;
  private localCount = 0;
  private readonly redeclarable = new Set<Local>();
  private readonly scopes = [new Map<string, Local>()];

  constructor(program: Program, method: MethodDef, enclosing?: Context) {
    this.program = program;
    this.method = method;
    this.enclosing = enclosing;
    this.depth = enclosing?.depth ?? 0;
  }

  /** The class whose text this is. An anon method has its rights and its aliases. */
  get outmost(): ClassDef {
    return this.method.owner.outmost;
  }

  /** Reports an error, and returns a stand-in that lets checking go on. */
  error(span: Span, message: string, notes?: string[]): Expr {
    this.program.report(this.method.owner, span, message, notes);
    return invalid(span.start);
  }

  /** Reports an operand of the wrong type, unless an earlier error is the reason. */
  wrongType(span: Span, value: Expr, role: string, expected: string, notes?: string[]): Expr {
    if (isInvalid(value.type)) return value;
    return this.error(span, `${role} must be ${expected}, but it is ${typeName(value.type)}`, notes);
  }

  /** Converts by the assignment rules. */
  assignable(span: Span, value: Expr, to: Type, role: string): Expr {
    return convertForAssignment(this.program, value, to) ?? this.wrongType(span, value, role, typeName(to), explainMismatch(this.program, value, to));
  }

  resolveType(node: TypeNode): Type {
    return resolveType(this.program, this.method.owner, node);
  }

  inScope<T>(check: () => T): T {
    this.scopes.push(new Map());
    const result = check();
    this.scopes.pop();
    return result;
  }

  /** Lets the names declared so far in this scope be declared again. They stay visible until then. */
  forgetDeclarations(): void {
    for (const local of this.scopes[this.scopes.length - 1].values()) this.redeclarable.add(local);
  }

  declareLocal(name: Name, type: Type): Local {
    const scope = this.scopes[this.scopes.length - 1];
    const earlier = scope.get(name.text);
    if (name.text.includes("::")) this.error(name, "the name of a local variable cannot contain ::");
    if (name.text === "$^MONITOR") {
      if (this.outmost.monitorType) this.error(name, "a class has only one $^MONITOR");
      this.outmost.monitorType = type;
    } else if (earlier && name.text !== "$_" && !this.redeclarable.has(earlier)) {
      this.error(name, `${name.text} is already declared in this block`, [`note: it is declared at ${placeOf(this.outmost.decl.source, earlier.span)}`]);
    }
    if (++this.localCount === MOST_LOCALS + 1) this.error(name, `a method can declare at most ${MOST_LOCALS} variables`, ["help: split it into several methods"]);
    const local: Local = { name: name.text, type, span: name, reassigned: false, referenced: false, uses: 0, escapes: 0 };
    scope.set(name.text, local);
    return local;
  }

  findLocal(name: string): Local | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  visibleLocals(): Local[] {
    return this.scopes.flatMap((scope) => [...scope.values()]);
  }

  /** Adds a step that keeps `value` in a new variable, and returns that variable. */
  temporary(name: string, value: Expr, steps: Statement[]): Local {
    const { type, at } = value;
    const local: Local = { name, type, span: { start: at, end: at }, reassigned: false, referenced: false };
    steps.push(statement({ kind: "declare", type, local, value, at }));
    return local;
  }

  /** An expression that can be used twice and has been evaluated once. A bare local stays one, unless it `mayChange` in between. */
  stabilize(name: string, value: Expr, steps: Statement[], mayChange = false): Expr {
    if ((value.kind === "local" && !mayChange && !value.local.referenced) || value.kind === "constant" || isInvalid(value.type)) return value;
    return localPlace(this.temporary(name, value, steps), value.at);
  }

  /** Checks an operand that is only asked for its type. It does not run, but what it declares must still exist. */
  typeOnly(check: () => Expr, answer: (type: Type) => Expr): Expr {
    const { localCount } = this;
    const operand = check();
    const result = answer(operand.type);
    if (this.localCount === localCount) return result;
    const { type, at } = result;
    return { kind: "conditional", type, condition: intConstant(0, at), whenTrue: sequence([statement(operand)], result), whenFalse: result, at };
  }

  /** Notes that a use of an array only reads an element or the length. */
  notePeek(array: Expr): void {
    if (array.kind === "local" && array.local.escapes) array.local.escapes--;
  }

  /** Notes an operation that depends on which objects of these types it gets, not just on what they hold. */
  noteIdentity(...types: Type[]): void {
    this.uses.tellsApart.push(types);
  }

  mayAccess({ owner, access }: Pick<Member, "owner" | "access">): boolean {
    const { outmost } = this;
    return access === "public" || owner.outmost === outmost || owner.allowed.has(outmost.name) || (access === "protected" && outmost.isA(owner));
  }

  checkAccess(member: Member & Pick<FieldDef, "redeclaredBy">, what: string, span: Span): void {
    if (this.mayAccess(member) || member.redeclaredBy?.some((again) => this.mayAccess(again))) return;
    const { owner, name, access } = member;
    const note = `note: it is declared at ${placeOf(owner.decl.source, member.span)}`;
    const help = owner.origin.library ? [] : [`help: make it public${what === "method" ? "" : ", or give it accessors with rw"}`];
    this.error(span, `the ${what} "${name}" of ${owner.name} is ${access}`, [note, ...help]);
  }

  /** Reports a member that `owner` lacks, with the one that was probably meant. */
  noSuchMember(owner: ClassDef, what: string, name: Name, candidates: Member[], hint?: string): Expr {
    const close = closestName(name.text, candidates.map((candidate) => candidate.name));
    const meant = candidates.find((candidate) => candidate.name === close);
    const suggestion = meant && `help: did you mean "${meant.name}"? It is declared at ${placeOf(meant.owner.decl.source, meant.span)}`;
    const help = hint === undefined ? suggestion : `help: ${hint}`;
    return this.error(name, `${owner.name} has no ${name.text === "" ? "anon method" : `${what} "${name.text}"`}`, help ? [help] : []);
  }
}
