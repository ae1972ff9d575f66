// Finds where a string needs no object, so that it can be JavaScript's own text:
//
//   my $key = "k";                    let $key = "k";
//   $key .= $n;            becomes    $key = $key + formatInt($n);
//   $hash->get($key);                 Hash$_find_part($hash, $key, 0, $key.length)
//
// A variable qualifies if it is only given new text and only its bytes are read. Its last use may also hand it on, as a new object.
import type { Facts } from "../analysis/facts";
import { absoluteName, type Local, type MethodBody } from "../check/model";
import type { Expr, ExprOf, Statement } from "../check/typed";
import { isString, STRING } from "../check/types";
import { childrenOf } from "../check/walk";
import { withoutRetyping } from "./expressions";

const MAKES_TEXT = new Set(["concat", "numberToString", "dump", "address", "warningText", "takePart"]);
const READS_TEXT = new Set(["concat", "stringLength", "stringToNumber", "print", "printStderr"]);
const TAKES_KEY = /^Hash#(?:get|get_or_default|set|exists|delete)$/;

function libraryTarget(facts: Facts, call: ExprOf<"call">): string {
  const target = facts.reachability.directTarget(call);
  return target?.owner.origin.library && !facts.reachability.defensive.has(target) && !facts.counting.holds(STRING) ? absoluteName(target) : "";
}

/** A call of `Fn->substr` that only reads a string. */
export function isSubstring(facts: Facts, expr: Expr): boolean {
  return expr.kind === "call" && expr.args.length <= 3 && libraryTarget(facts, expr) === "Fn#substr" && isString(withoutRetyping(expr.args[0]).type);
}

/** Whether an expression makes new text, which is never undef. */
export function makesText(facts: Facts, expr: Expr): boolean {
  return expr.kind === "string" || (expr.kind === "operation" && MAKES_TEXT.has(expr.name)) || isSubstring(facts, expr);
}

/** The argument that the callee takes as bare text, if there is one. */
export function textArgumentOf(facts: Facts, call: ExprOf<"call">): Expr | undefined {
  return libraryTarget(facts, call) === "StringBuffer#push" ? call.args[1] : undefined;
}

export function keyArgumentOf(facts: Facts, call: ExprOf<"call">): Expr | undefined {
  return TAKES_KEY.test(libraryTarget(facts, call)) ? call.args[1] : undefined;
}

function textOperandsOf(facts: Facts, expr: Expr): (Expr | undefined)[] {
  if (expr.kind === "operation") return READS_TEXT.has(expr.name) ? expr.operands : [];
  if (expr.kind === "compare") return expr.byText ? [expr.left, expr.right] : [];
  if (expr.kind !== "call") return [];
  return [isSubstring(facts, expr) ? expr.args[0] : (textArgumentOf(facts, expr) ?? keyArgumentOf(facts, expr))];
}

function readsParts(facts: Facts, expr: Expr): boolean {
  if (expr.kind === "call") return isSubstring(facts, expr) || keyArgumentOf(facts, expr) !== undefined;
  return expr.kind === "operation" && expr.name === "stringLength";
}

export interface TextVariable {
  /** It is sometimes a literal and sometimes not, and becomes an object, which must then know whether it is read-only. */
  needsFlags: boolean;
  /** It is only given parts of other texts, which need not be cut out: it is measured, cut further or looked up in a hash. */
  isPart: boolean;
}

interface Candidate {
  loopDepth: number;
  isRuledOut: boolean;
  holdsLiteral: boolean;
  holdsOther: boolean;
  /** The statement that named it last. */
  seenIn?: Statement;
  /** It has been handed on in a statement that is not a return, so it must not be named again. */
  isGone: boolean;
  becomesObject: boolean;
  /** It is a key that a hash may keep, and a hash keeps a read-only key itself. */
  isKept: boolean;
  /** It is given something other than a part of a text, or is read in a way that needs a text of its own. */
  needsOwnText: boolean;
  /** The variables that it is assigned to or from. */
  twins: Candidate[];
}

class Finder {
  readonly candidates = new Map<Local, Candidate>();
  private readonly facts: Facts;
  private loopDepth = 0;
  private statement: Statement | undefined;

  constructor(facts: Facts) {
    this.facts = facts;
  }

  visitStatement(node: Statement): void {
    if (node.kind === "loop") this.loopDepth++;
    for (const child of childrenOf(node)) {
      if (!("type" in child)) this.visitStatement(child);
      else this.visitPartOf(node, child);
    }
    if (node.kind === "loop") this.loopDepth--;
  }

  private visitPartOf(node: Statement, expr: Expr): void {
    // The steps of a sequence belong to the statement that it is in.
    const outer = this.statement;
    this.statement ??= node;
    if (node.kind === "expression" || (node.kind === "loop" && expr === node.step)) this.visitEffect(expr);
    else if (node.kind === "return") this.visitHandedOn(expr, true);
    else this.visit(expr);
    this.statement = outer;
  }

  private visitEffect(expr: Expr): void {
    if (expr.kind !== "declare" && expr.kind !== "assign") return this.visit(expr);
    const local = expr.kind === "declare" ? expr.local : expr.target.kind === "local" ? expr.target.local : undefined;
    if (!expr.value) return;
    const value = withoutRetyping(expr.value);
    const twin = value.kind === "local" ? this.candidates.get(value.local) : undefined;
    const isText = twin !== undefined || makesText(this.facts, value);
    if (expr.kind === "declare" && isText && isString(expr.type) && !expr.type.mutable) this.declare(expr.local);
    const target = local && this.candidates.get(local);
    if (target && twin) {
      this.named(value)?.twins.push(target);
      target.twins.push(twin);
    } else {
      this.visitHandedOn(value, false);
    }
    if (expr.kind === "assign" && !this.named(expr.target)) this.visit(expr.target);
    if (!target) return;
    target.isRuledOut ||= !isText;
    target.needsOwnText ||= !twin && !isSubstring(this.facts, value) && !(value.kind === "operation" && value.name === "takePart");
    if (value.kind === "string") target.holdsLiteral = true;
    else target.holdsOther = true;
  }

  private declare(local: Local): void {
    this.candidates.set(local, {
      loopDepth: this.loopDepth, isRuledOut: false, holdsLiteral: false, holdsOther: false, isGone: false, becomesObject: false, isKept: false,
      needsOwnText: false, twins: [],
    });
  }

  private named(expr: Expr): Candidate | undefined {
    const candidate = expr.kind === "local" ? this.candidates.get(expr.local) : undefined;
    if (!candidate) return undefined;
    candidate.isRuledOut ||= candidate.isGone;
    candidate.seenIn = this.statement;
    return candidate;
  }

  /** A value that is stored, passed or returned. */
  private visitHandedOn(written: Expr, isReturned: boolean): void {
    const expr = withoutRetyping(written);
    const candidate = expr.kind === "local" ? this.candidates.get(expr.local) : undefined;
    if (!candidate) return this.visit(expr);
    candidate.isRuledOut ||= candidate.seenIn === this.statement || (!isReturned && candidate.loopDepth !== this.loopDepth);
    this.named(expr);
    candidate.becomesObject = true;
    candidate.isGone ||= !isReturned;
  }

  private visit(expr: Expr): void {
    const candidate = this.named(expr);
    if (candidate) candidate.isRuledOut = true;
    const texts = textOperandsOf(this.facts, expr);
    for (const child of childrenOf(expr)) {
      if (!("type" in child)) this.visitStatement(child);
      else if (texts.includes(child)) this.visitText(withoutRetyping(child), expr);
      else if (expr.kind === "arrayLiteral" || (expr.kind === "call" && (expr.method.isStatic || child !== expr.args[0]))) this.visitHandedOn(child, false);
      else this.visit(child);
    }
  }

  private visitText(expr: Expr, reader: Expr): void {
    const candidate = this.named(expr);
    if (!candidate) return this.visit(expr);
    candidate.isKept ||= reader.kind === "call" && reader.method.name === "set";
    candidate.needsOwnText ||= !readsParts(this.facts, reader);
  }
}

function needsObject(facts: Facts, { isRuledOut, becomesObject, isKept, twins, holdsLiteral, holdsOther }: Candidate): boolean {
  // Twins are one object in SPVM, so none of them may become an object of its own.
  if (isRuledOut || (becomesObject && (twins.length > 0 || !holdsOther))) return true;
  return isKept && !facts.sharesStrings && (holdsLiteral || twins.length > 0);
}

function withTwins(candidates: Candidate[]): Set<Candidate> {
  const all = new Set(candidates);
  for (const { twins } of all) for (const twin of twins) all.add(twin);
  return all;
}

export function findTextVariables(facts: Facts, body: MethodBody): Map<Local, TextVariable> {
  if (facts.counting.holds(STRING)) return new Map();
  const finder = new Finder(facts);
  finder.visitStatement(body.block);
  const candidates = [...finder.candidates.values()];
  const ruledOut = withTwins(candidates.filter((candidate) => needsObject(facts, candidate)));
  const whole = withTwins(candidates.filter(({ needsOwnText }) => needsOwnText));
  const kept = [...finder.candidates].filter(([, candidate]) => !ruledOut.has(candidate));
  const variableOf = (candidate: Candidate): TextVariable => ({ needsFlags: candidate.becomesObject && candidate.holdsLiteral, isPart: !whole.has(candidate) });
  return new Map(kept.map(([local, candidate]) => [local, variableOf(candidate)]));
}
