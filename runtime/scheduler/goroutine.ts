// A goroutine, and the queues in which goroutines wait for something.
import type { Exception, Runtime, SpvmObject, Str } from "#runtime";
import type { Timer } from "./timers";

/** A suspended body calls what it is resumed with, and stays suspended if that returns true. Deadlock reports take stacks so. */
export type Body = Generator<void, unknown, (() => boolean) | undefined>;

/** What a goroutine does. */
export interface Task {
  /** Returns the generator to step through, or null if the work needed none and is done. */
  start(): Body | null;
  /** Called once, with the generator's result or with what was thrown. */
  finish(hasFailed: boolean, outcome: unknown): void;
  /** Called in place of both when the program ends first. */
  discard?(): void;
}

/** The outcome of a wait that a timer ended. Whoever owns a queue may use the numbers from 0 up. */
export const TIMED_OUT = -1;

export class Goroutine {
  readonly id: number;
  /** Null for the code that runs outside every goroutine: main, or a call from JavaScript. */
  readonly task: Task | null;
  readonly runtime: Runtime | undefined;
  body: Body | null = null;
  /** The position in the list of goroutines that have not ended. */
  position = -1;
  nextReady: Goroutine | null = null;
  /** It waits in a plain form, below the scheduler on the JavaScript stack, so it resumes by a return. */
  isOnStack = false;
  /** It is on the stack, and its turn has come. */
  isDue = false;

  /** What it waits for, in a deadlock report's words. */
  reason = "";
  /** Its places in queues, linked by `sibling`. */
  waits: Wait | null = null;
  timer: Timer | null = null;
  /** How its last wait ended. */
  outcome = 0;
  /** What a channel gave it, with a count. */
  received: SpvmObject | null = null;
  isReceived = false;

  // Its part of `state`, while it does not run.
  error: Str | null = null;
  evalDepth = 0;
  lastCaught: Exception | null = null;

  constructor(id: number, task: Task | null, runtime: Runtime | undefined) {
    this.id = id;
    this.task = task;
    this.runtime = runtime;
  }
}

/** A goroutine's place in one queue. */
export class Wait {
  readonly goroutine: Goroutine;
  readonly queue: WaitQueue;
  readonly sibling: Wait | null;
  /** The outcome for the goroutine if this is the wait that ends. */
  readonly outcome: number;
  /** What a writer offers. The writer keeps it alive. */
  readonly value: SpvmObject | null;
  previous: Wait | null;
  next: Wait | null = null;

  constructor(goroutine: Goroutine, queue: WaitQueue, outcome: number, value: SpvmObject | null) {
    this.goroutine = goroutine;
    this.queue = queue;
    this.sibling = goroutine.waits;
    this.outcome = outcome;
    this.value = value;
    this.previous = queue.last;
  }
}

/** First in, first out. */
export class WaitQueue {
  first: Wait | null = null;
  last: Wait | null = null;

  add(goroutine: Goroutine, outcome: number, value: SpvmObject | null): void {
    const wait = new Wait(goroutine, this, outcome, value);
    goroutine.waits = wait;
    if (this.last === null) this.first = wait;
    else this.last.next = wait;
    this.last = wait;
  }

  remove({ previous, next }: Wait): void {
    if (previous === null) this.first = next;
    else previous.next = next;
    if (next === null) this.last = previous;
    else next.previous = previous;
  }
}
