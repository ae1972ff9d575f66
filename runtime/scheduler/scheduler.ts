// Runs goroutines one at a time, each until it waits. Those that are ready take turns, first in, first out.
//
// A wait has two steps. First the running goroutine says what will wake it: `waitIn` queues, `wakeAfter`, or `yieldTurn`.
// Then it parks. A generator form parks by `yield`. A plain form calls `park`, which runs the others until its turn comes.
import { currentRuntime, fail, flushStdout, type Runtime, schedulerHooks, type SpvmObject, state, switchRuntime } from "#runtime";
import { describeDeadlock } from "./deadlock";
import { runAsync } from "./event-loop";
import { Goroutine, type Task, TIMED_OUT, WaitQueue } from "./goroutine";
import { clearTimer, fireTimers, now, setTimer, timers, untilNextTimer } from "./timers";

/** Watches descriptors. It needs libc, so the library installs it with the first I/O wait. */
export interface Poller {
  /** Whether any goroutine waits for a descriptor. */
  hasWaiters(): boolean;
  /** Wakes the goroutines whose descriptors are ready, waiting at most so many milliseconds for the first. */
  poll(timeout: number): void;
  /** Has the event loop call `listener` whenever `poll` has something to do, until this is called with null. */
  listen(listener: (() => void) | null): void;
}

/** While goroutines are ready, descriptors are looked at no more often than this many milliseconds. */
const POLL_INTERVAL = 0.25;
const MOST_SLEEP = 2 ** 31 - 1;

const outside = new Goroutine(0, null, undefined);

export const scheduler = {
  running: outside,
  /** Counts the switches from one goroutine to another. */
  turn: 0,
  firstReady: null as Goroutine | null,
  lastReady: null as Goroutine | null,
  /** The goroutines that have not ended, in no order. */
  goroutines: [] as Goroutine[],
  poller: null as Poller | null,
  /** Set while the event loop drives the scheduler and is away. It is told when other code gives it something to do. */
  onWork: null as (() => void) | null,
};

schedulerHooks.hasGoroutines = () => scheduler.goroutines.length > 0;
schedulerHooks.runAsync = runAsync;

const awaitingAll = new WaitQueue();
const runtimesSeen = new WeakSet<Runtime>();
let goroutinesMade = 0;
let parks = 0;
let lastPoll = 0;

function makeReady(goroutine: Goroutine): void {
  if (scheduler.lastReady === null) scheduler.firstReady = goroutine;
  else scheduler.lastReady.nextReady = goroutine;
  scheduler.lastReady = goroutine;
  scheduler.onWork?.();
}

function discardUnstarted(runtime: Runtime): void {
  const { running, goroutines } = scheduler;
  const unstarted = goroutines.filter((other) => other.runtime === runtime && other.body === null && other !== running && !other.isOnStack);
  for (const goroutine of unstarted.sort((a, b) => a.id - b.id)) {
    // A destructor that waits can have started it since.
    if (goroutine.position < 0 || goroutine.body !== null) continue;
    unlist(goroutine);
    goroutine.task?.discard?.();
  }
}

export function spawn(task: Task): void {
  const runtime = currentRuntime();
  if (runtime !== scheduler.running.runtime && !runtimesSeen.has(runtime)) {
    runtimesSeen.add(runtime);
    runtime.exitHandlers.push(() => discardUnstarted(runtime));
  }
  const goroutine = new Goroutine(++goroutinesMade, task, runtime);
  goroutine.position = scheduler.goroutines.push(goroutine) - 1;
  makeReady(goroutine);
}

function unlist(goroutine: Goroutine): void {
  const last = scheduler.goroutines.pop() as Goroutine;
  if (last !== goroutine) scheduler.goroutines[(last.position = goroutine.position)] = last;
  goroutine.position = -1;
}

/** Lets the running goroutine be woken from a queue, with this outcome. It may wait in several. */
export function waitIn(queue: WaitQueue, reason: string, outcome = 0, value: SpvmObject | null = null): void {
  scheduler.running.reason = reason;
  queue.add(scheduler.running, outcome, value);
}

/** Has the running goroutine woken after so many milliseconds, unless a queue wakes it first. */
export function wakeAfter(delay: number): void {
  const goroutine = scheduler.running;
  goroutine.timer = setTimer(now() + delay, () => wake(goroutine, TIMED_OUT));
}

/** A goroutine goes to the back of the line. Code outside them waits until they have all ended. */
export function yieldTurn(): void {
  if (scheduler.running !== outside || !hasUnfinishedWork()) makeReady(scheduler.running);
  else waitIn(awaitingAll, "for every goroutine to end");
}

/** Once no goroutine is left, the only timers are the deadlines of contexts. */
function hasUnfinishedWork(): boolean {
  return scheduler.goroutines.length > 0 || timers.length > 0;
}

function stopWaiting(goroutine: Goroutine): void {
  for (let wait = goroutine.waits; wait !== null; wait = wait.sibling) wait.queue.remove(wait);
  goroutine.waits = null;
  if (goroutine.timer === null) return;
  clearTimer(goroutine.timer);
  goroutine.timer = null;
}

export function wake(goroutine: Goroutine, outcome: number): void {
  stopWaiting(goroutine);
  goroutine.outcome = outcome;
  makeReady(goroutine);
}

export function wakeAll(queue: WaitQueue): void {
  for (let wait = queue.first; wait !== null; wait = queue.first) wake(wait.goroutine, wait.outcome);
}

function saveState(goroutine: Goroutine): void {
  goroutine.error = state.error;
  goroutine.evalDepth = state.evalDepth;
  goroutine.lastCaught = state.lastCaught;
}

function switchTo(goroutine: Goroutine, runtime: Runtime | undefined): void {
  scheduler.running = goroutine;
  scheduler.turn = (scheduler.turn + 1) & 0x3fffffff;
  state.error = goroutine.error;
  state.evalDepth = goroutine.evalDepth;
  state.lastCaught = goroutine.lastCaught;
  switchRuntime(runtime);
}

/** Traces end at a frame of this name, since whoever lies below it is not the goroutine's caller. */
function resumeGoroutine(goroutine: Goroutine): void {
  const task = goroutine.task as Task;
  let hasFailed = false;
  let outcome: unknown;
  switchTo(goroutine, goroutine.runtime);
  try {
    const step = (goroutine.body ??= task.start())?.next(undefined);
    if (step !== undefined && !step.done) return saveState(goroutine);
    outcome = step?.value;
  } catch (thrown) {
    hasFailed = true;
    outcome = thrown;
    // A full stack can strike between the two steps of a wait.
    stopWaiting(goroutine);
  }
  try {
    task.finish(hasFailed, outcome);
  } finally {
    unlist(goroutine);
  }
}

/** Gives a turn to each goroutine that is ready now, or to those that come before `waiter`. */
function runRound(waiter: Goroutine): void {
  const last = scheduler.lastReady;
  for (let goroutine = scheduler.firstReady; goroutine !== null && !waiter.isDue; goroutine = scheduler.firstReady) {
    scheduler.firstReady = goroutine.nextReady;
    if (scheduler.firstReady === null) scheduler.lastReady = null;
    goroutine.nextReady = null;
    // The turn of `last` may pass in a scheduler further up the stack, so a round also ends when one has been there.
    const parksBefore = parks;
    if (goroutine.isOnStack) goroutine.isDue = true;
    else if (goroutine.position >= 0) resumeGoroutine(goroutine);
    if (goroutine === last || parks !== parksBefore) return;
  }
}

/** Wakes whatever time or a descriptor has made ready, without waiting. */
function collectEvents(): void {
  const { poller } = scheduler;
  const polls = poller !== null && poller.hasWaiters();
  if (timers.length === 0 && !polls) return;
  const time = now();
  // Descriptors come first, so that a wait whose data came in time does not time out because the others were slow.
  if (polls && (time - lastPoll >= POLL_INTERVAL || (timers.length > 0 && timers[0].time <= time))) {
    lastPoll = time;
    poller.poll(0);
  }
  fireTimers(time);
}

let sleepCell: Int32Array | undefined;

function sleep(duration: number): void {
  try {
    Atomics.wait((sleepCell ??= new Int32Array(new SharedArrayBuffer(4))), 0, 0, duration);
  } catch {
    // A browser's main thread may not sleep. The caller comes back until the time has passed.
  }
}

/** Sleeps until a timer or a descriptor has something to do. Returns false if neither ever will. */
function awaitEvents(): boolean {
  const { poller } = scheduler;
  const polls = poller !== null && poller.hasWaiters();
  if (timers.length === 0 && !polls) return false;
  flushStdout();
  const timeout = Math.min(untilNextTimer(), MOST_SLEEP);
  if (polls) poller.poll(timeout);
  else sleep(timeout);
  fireTimers((lastPoll = now()));
  return true;
}

/** Whether any goroutine is ready. */
function findReady(): boolean {
  if (awaitingAll.first !== null && !hasUnfinishedWork()) wakeAll(awaitingAll);
  return scheduler.firstReady !== null;
}

/** Runs other goroutines until the running one has been woken and its turn comes. Throws if it never can be. */
export function park(): void {
  const waiter = scheduler.running;
  const runtime = switchRuntime(undefined);
  switchRuntime(runtime);
  saveState(waiter);
  waiter.isOnStack = true;
  parks++;
  let deadlock: string | undefined;
  try {
    while (!waiter.isDue && deadlock === undefined) {
      if (findReady()) {
        collectEvents();
        runRound(waiter);
      } else if (!awaitEvents()) {
        deadlock = describeDeadlock(waiter, [outside, ...scheduler.goroutines]);
      }
    }
  } finally {
    if (!waiter.isDue) withdraw(waiter);
    waiter.isOnStack = waiter.isDue = false;
    switchTo(waiter, runtime);
  }
  if (deadlock !== undefined) fail(deadlock);
}

/** Takes a waiter that is leaving by an exception out of every queue. */
function withdraw(waiter: Goroutine): void {
  stopWaiting(waiter);
  let other = scheduler.firstReady;
  scheduler.firstReady = scheduler.lastReady = null;
  while (other !== null) {
    const next: Goroutine | null = other.nextReady;
    other.nextReady = null;
    if (other !== waiter) makeReady(other);
    other = next;
  }
}

/** Runs goroutines for about so many milliseconds, or until none is ready. It never sleeps. */
export function runSlice(duration: number): void {
  const caller = scheduler.running;
  const runtime = switchRuntime(undefined);
  switchRuntime(runtime);
  saveState(caller);
  const end = now() + duration;
  try {
    lastPoll = -Infinity;
    collectEvents();
    while (scheduler.firstReady !== null && now() < end) {
      runRound(caller);
      collectEvents();
    }
  } finally {
    switchTo(caller, runtime);
  }
}
