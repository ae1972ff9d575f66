// Finds the first match of a program, in time linear in the text.
//
// It backtracks, but never enters the same fork at the same position twice: what failed once would fail again.
// That memory grows with the length of one attempt, so a very long attempt follows all choices at once instead.
import { ASSERT, CHARACTER, END, FORK, holds, MATCH, mayContinue, newWalk, type Program, SAVE, type Step, widthTaken } from "./regex-program";

/** The choices of a fork that the next byte leaves open. STAY: the only one takes that byte and comes back. */
const [UNKNOWN, FIRST, SECOND, BOTH, NEITHER, STAY] = [0, 1, 2, 3, 4, 5];

const FIRST_WINDOW_BITS = 10;
const MOST_VISITS = 2 ** 23;
const MOST_STAMP = 2 ** 30;

/**
 * For each fork, a ring with one cell for each position in a window that starts where the attempt does.
 * A visit writes a stamp made from its position. Each search uses new stamps, so nothing needs clearing.
 */
let visits = new Int32Array(0);
let nextStamp = 1;

/** Pairs to undo on failure: a step's ID and a position to try it at, or a slot's complement and its old value. */
let trail = new Int32Array(256);

/** Where the match and each group start and end, or -1. Valid after a search that succeeds, until the next search. */
export let slots = new Int32Array(64);

function choicesOf(fork: Step, byte: number): number {
  const choices = (mayContinue(fork.next, byte) ? FIRST : 0) | (mayContinue(fork.other, byte) ? SECOND : 0);
  const stays = choices === FIRST && byte < 128 && fork.next.kind === CHARACTER && fork.next.next === fork;
  return (fork.table[byte] = stays ? STAY : choices || NEITHER);
}

function growTrail(): void {
  const grown = new Int32Array(trail.length * 2);
  grown.set(trail);
  trail = grown;
}

const [NO_MATCH, WINDOW_TOO_SMALL] = [-1, -2];

/** Tries a match at `start`, and returns its end. */
function attempt(program: Program, text: string, start: number, begin: number, end: number, bits: number, stampBase: number): number {
  const seen = visits;
  const mask = (1 << bits) - 1;
  const windowEnd = start + mask;
  let step = program.first;
  let at = start;
  let depth = 0;
  for (;;) {
    const kind = step.kind;
    if (kind === CHARACTER) {
      const byte = at < end ? text.charCodeAt(at) : END;
      const width = byte < 128 ? step.table[byte] : widthTaken(step, text, at, end);
      if (width !== 0) {
        at += width;
        step = step.next;
        continue;
      }
    } else if (kind === FORK) {
      const ring = step.operand << bits;
      const table = step.table;
      let choices: number;
      for (; ; at++) {
        if (at > windowEnd) return WINDOW_TOO_SMALL;
        const cell = ring | (at & mask);
        const stamp = (stampBase + at) | 0;
        if (seen[cell] === stamp) {
          choices = NEITHER;
          break;
        }
        seen[cell] = stamp;
        const byte = at < end ? text.charCodeAt(at) : END;
        choices = table[byte];
        if (choices === UNKNOWN) choices = choicesOf(step, byte);
        if (choices !== STAY) break;
      }
      if (choices === BOTH) {
        if (depth === trail.length) growTrail();
        trail[depth++] = step.other.id;
        trail[depth++] = at;
      }
      if (choices !== NEITHER) {
        step = choices === SECOND ? step.other : step.next;
        continue;
      }
    } else if (kind === SAVE) {
      if (depth === trail.length) growTrail();
      trail[depth++] = ~step.operand;
      trail[depth++] = slots[step.operand];
      slots[step.operand] = at;
      step = step.next;
      continue;
    } else if (kind === MATCH) {
      return at;
    } else if (kind === ASSERT && holds(step.operand, text, at, begin, end)) {
      step = step.next;
      continue;
    }

    for (;;) {
      if (depth === 0) return NO_MATCH;
      at = trail[--depth];
      const id = trail[--depth];
      if (id >= 0) {
        step = program.steps[id];
        break;
      }
      slots[~id] = at;
    }
  }
}

function backtrack(program: Program, text: string, from: number, begin: number, end: number, bits: number): boolean {
  const cells = program.forks * (1 << bits);
  if (cells > MOST_VISITS) return searchInLockstep(program, text, from, begin, end);
  if (cells > visits.length) visits = new Int32Array(cells);
  if (nextStamp > MOST_STAMP) {
    visits.fill(0);
    nextStamp = 1;
  }
  for (let i = 2; i < program.slots; i++) slots[i] = -1;

  const { prefix, starters } = program;
  const stampBase = nextStamp - from;
  const lastStart = program.isAnchored ? begin : end;
  let start = from;
  let stop = NO_MATCH;
  for (; start <= lastStart; start++) {
    if (prefix.length > 1 && lastStart === text.length) {
      const found = text.indexOf(prefix, start);
      if (found < 0) break;
      start = found;
    } else {
      while (start < lastStart && starters[text.charCodeAt(start)] === 0) start++;
    }
    stop = attempt(program, text, start, begin, end, bits, stampBase);
    if (stop !== NO_MATCH) break;
  }
  nextStamp = stampBase + start + (1 << bits);
  if (stop === WINDOW_TOO_SMALL) return backtrack(program, text, start, begin, end, bits + 2);
  slots[0] = start;
  slots[1] = stop;
  return stop >= 0;
}

/** One way of matching so far. It waits at `step` until the search reaches the position `at`. */
interface Thread {
  step: Step;
  at: number;
  saved: number[];
}

/** The same search in memory that does not depend on the text: threads advance together, in their order of preference. */
export function searchInLockstep(program: Program, text: string, from: number, begin: number, end: number): boolean {
  const unset = Array.from({ length: program.slots }, () => -1);
  let best: number[] | undefined;
  let threads: Thread[] = [];
  for (let at = from; at <= end && (best === undefined || threads.length > 0); at++) {
    if (best === undefined) threads.push({ step: program.first, at, saved: unset.with(0, at) });
    const walk = newWalk();
    const pending = threads.toReversed();
    threads = [];
    for (let thread = pending.pop(); thread !== undefined; thread = pending.pop()) {
      const { step, saved } = thread;
      if (thread.at > at) threads.push(thread);
      if (thread.at > at || step.walk === walk) continue;
      step.walk = walk;
      if (step.kind === CHARACTER) {
        const width = widthTaken(step, text, at, end);
        if (width !== 0) threads.push({ step: step.next, at: at + width, saved });
      } else if (step.kind === FORK) pending.push({ step: step.other, at, saved }, { step: step.next, at, saved });
      else if (step.kind === SAVE) pending.push({ step: step.next, at, saved: saved.with(step.operand, at) });
      else if (step.kind === ASSERT && holds(step.operand, text, at, begin, end)) pending.push({ step: step.next, at, saved });
      else if (step.kind === MATCH) {
        best = saved.with(1, at);
        break;
      }
    }
  }
  if (best !== undefined) slots.set(best);
  return best !== undefined;
}

/** Looks for a match that starts at or after `from`, in the text that reaches from `begin` to `end`. Fills `slots`. */
export function search(program: Program, text: string, from: number, begin: number, end: number): boolean {
  if (end === text.length) for (const literal of program.literals) if (!text.includes(literal, from)) return false;
  if (program.slots > slots.length) slots = new Int32Array(program.slots);
  // The window of a program with thousands of forks starts smaller.
  const bits = Math.min(FIRST_WINDOW_BITS, Math.max(Math.clz32(program.forks) - 12, 0));
  return backtrack(program, text, from, begin, end, bits);
}
