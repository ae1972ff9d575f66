// A pattern as a graph of steps over UTF-8 byte text. re2js parses and compiles it, and regex-search.ts runs it.
import type * as Re2js from "re2js";
import { decodeUtf8, encodeUtf8, fail } from "#runtime";
import { quoted } from "./checks";
import { decodeCodePoint, encodedLength } from "./utf8";

/** What a step does. */
export const [CHARACTER, FORK, SAVE, ASSERT, MATCH, FAIL] = [0, 1, 2, 3, 4, 5];

/** Stands for the next byte at the end of the text. */
export const END = 256;

// The conditions of an assertion, and below them the instruction codes, as RE2's ports number them.
const [LINE_START, LINE_END, TEXT_START, TEXT_END, BOUNDARY, NO_BOUNDARY] = [1, 2, 4, 8, 16, 32];
const [ALT, CAPTURE, EMPTY_WIDTH, FAILURE, SUCCESS, NOP, RUNE, ONE_RUNE, ANY_RUNE, ANY_BUT_NEWLINE] = [1, 3, 4, 5, 6, 7, 8, 9, 10, 11];
const KINDS = new Map([
  [ALT, FORK], [CAPTURE, SAVE], [EMPTY_WIDTH, ASSERT], [FAILURE, FAIL], [SUCCESS, MATCH],
  [RUNE, CHARACTER], [ONE_RUNE, CHARACTER], [ANY_RUNE, CHARACTER], [ANY_BUT_NEWLINE, CHARACTER],
]);

interface Instruction {
  op: number;
  out: number;
  arg: number;
  runes: ArrayLike<number>;
  matchRune(code: number): boolean;
}

const NO_TABLE = new Uint8Array(0);

export class Step {
  readonly id: number;
  readonly kind: number;
  readonly instruction: Instruction;
  /** The slot of a save, the conditions of an assertion, or the number of a fork. */
  operand: number;
  next: Step = this;
  /** The second choice of a fork. */
  other: Step = this;
  /** By byte: whether a character step takes that ASCII character, or what the search has learnt about a fork. */
  table: Uint8Array = NO_TABLE;
  /** The last walk over the graph that came here. */
  walk = 0;

  constructor(id: number, instruction: Instruction) {
    this.id = id;
    this.kind = KINDS.get(instruction.op) ?? FAIL;
    this.instruction = instruction;
    this.operand = instruction.arg;
  }
}

export interface Program {
  readonly steps: Step[];
  readonly first: Step;
  readonly forks: number;
  /** Two for the match, and two for each group. */
  readonly slots: number;
  /** Every match starts with this byte text. */
  readonly prefix: string;
  /** Every match holds each of these, so most texts without one are turned down at once. */
  readonly literals: string[];
  /** A match can only start where the text does. */
  readonly isAnchored: boolean;
  /** By byte: whether a match can start there. */
  readonly starters: Uint8Array;
}

let walks = 0;

export function newWalk(): number {
  return ++walks;
}

/** Whether there may be a way on from `from` when the next byte is `byte`. It errs towards yes. */
export function mayContinue(from: Step, byte: number): boolean {
  const walk = newWalk();
  const pending = [from];
  for (let step = pending.pop(); step !== undefined; step = pending.pop()) {
    if (step.walk === walk || step.kind === FAIL) continue;
    step.walk = walk;
    if (step.kind === MATCH) return true;
    if (step.kind === CHARACTER) {
      if (byte < 128 ? step.table[byte] === 1 : byte !== END) return true;
    } else if (step.kind === FORK) pending.push(step.other, step.next);
    else if (step.kind === SAVE || byte === END || (step.operand & TEXT_END) === 0) pending.push(step.next);
  }
  return false;
}

/** How many bytes a character step takes at `at`, or 0. As in RE2, nothing takes a byte that is not part of valid UTF-8. */
export function widthTaken(step: Step, text: string, at: number, end: number): number {
  if (at >= end) return 0;
  const code = decodeCodePoint(text, at);
  if (code < 128) return code < 0 ? 0 : step.table[code];
  const width = encodedLength(code);
  return at + width <= end && step.instruction.matchRune(code) ? width : 0;
}

const WORD_BYTES = Uint8Array.from({ length: END + 1 }, (_, byte) => Number(/\w/.test(String.fromCharCode(byte))));

/** Whether an assertion holds at `at`, in the text that reaches from `begin` to `end`. */
export function holds(conditions: number, text: string, at: number, begin: number, end: number): boolean {
  const before = at > begin ? text.charCodeAt(at - 1) : END;
  const after = at < end ? text.charCodeAt(at) : END;
  let met = WORD_BYTES[before] === WORD_BYTES[after] ? NO_BOUNDARY : BOUNDARY;
  if (before === END) met |= TEXT_START | LINE_START;
  else if (before === 10) met |= LINE_START;
  if (after === END) met |= TEXT_END | LINE_END;
  else if (after === 10) met |= LINE_END;
  return (conditions & ~met) === 0;
}

function link(instructions: Instruction[], start: number): Pick<Program, "steps" | "first" | "forks"> {
  const steps = instructions.map((instruction, id) => new Step(id, instruction));
  const stepAt = (id: number): Step => {
    while (instructions[id].op === NOP) id = instructions[id].out;
    return steps[id];
  };
  // A counted repetition copies its instructions, which then share their list of characters.
  const tables = [new Map<unknown, Uint8Array>(), new Map<unknown, Uint8Array>()];
  let forks = 0;
  for (const step of steps) {
    const { instruction } = step;
    step.next = stepAt(instruction.out);
    if (step.kind === FORK) {
      step.other = stepAt(instruction.arg);
      step.operand = forks++;
      step.table = new Uint8Array(END + 1);
    } else if (step.kind === CHARACTER) {
      const known = tables[instruction.arg === 0 ? 0 : 1];
      step.table = known.get(instruction.runes) ?? new Uint8Array(128).map((_, code) => Number(instruction.matchRune(code)));
      known.set(instruction.runes, step.table);
    }
  }
  return { steps, first: stepAt(start), forks };
}

function parse(pattern: string, flags: string): ReturnType<Re2js.RE2JS["re2"]> {
  const refuse = (why: string): never => fail(`cannot compile the pattern ${quoted(pattern)}: ${why}`);
  const unicode = decodeUtf8(pattern);
  if (encodeUtf8(unicode) !== pattern) refuse("it is not valid UTF-8");
  const { RE2JS, RE2JSException } = require("re2js") as typeof Re2js;
  try {
    return RE2JS.compile(flags === "" ? unicode : `(?${flags})${unicode}`).re2();
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const why = encodeUtf8(error.message.replace(/^error parsing regexp: /, "").replace(`\`(?${flags})`, "`"));
    return refuse(/`(?:\(\?<?[=!]|\\[1-9])/.test(why) ? `${why} (RE2 syntax has no lookaround and no backreferences)` : why);
  }
}

/** What re2js knows that a match must hold: one literal, or all of `subs`. */
interface Prefilter {
  type: number;
  str: string;
  subs: Prefilter[];
}

const [EXACT, ALL_OF] = [1, 2];
const MOST_LITERALS = 3;

function requiredLiterals(filter: Prefilter | null): string[] {
  if (filter?.type === EXACT) return [filter.str];
  return filter?.type === ALL_OF ? filter.subs.flatMap(requiredLiterals) : [];
}

/** `pattern` is byte text, and `flags` is what may stand in `(?flags)`. */
export function compileProgram(pattern: string, flags: string): Program {
  const { prog, numSubexp, prefix, cond, prefilter } = parse(pattern, flags);
  const { steps, first, forks } = link(prog.inst, prog.start);
  const starters = new Uint8Array(END + 1).map((_, byte) => Number(mayContinue(first, byte)));
  const isAnchored = (cond & TEXT_START) !== 0;
  // An anchored search may look at only a few bytes, so it must not scan the rest.
  const useful = isAnchored ? [] : requiredLiterals(prefilter).filter((literal) => !prefix.includes(literal));
  const literals = useful.sort((a, b) => b.length - a.length).slice(0, MOST_LITERALS).map(encodeUtf8);
  return { steps, first, forks, slots: 2 + 2 * numSubexp, prefix: encodeUtf8(prefix), literals, isAnchored, starters };
}
