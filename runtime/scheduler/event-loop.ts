// Drives the scheduler from JavaScript's event loop, in slices, so that goroutines and JavaScript share a process.
//
//   const result = await runAsync(function* () { return yield* generatorForm(...values); });
//   const result = await runAsync(() => plainForm(...values));
//
// `start` is called later, as a goroutine of the runtime that is current now, so hold the arguments until the promise settles.
// The promise gets the raw result, or the raw value that was thrown (see `toJsError`). A plain form that waits blocks the
// event loop until its wait is over, so compile with the analysis option `goroutines`, and use the generator form if there is one.
//
// From the first call on, every goroutine is driven this way, also those that outlive the call. The process stays alive while one
// of them waits for a timer or a descriptor. If it is about to end with calls still waiting, they fail with a deadlock report.
import { Exception, ERROR_ID, flushStdout, Str } from "#runtime";
import { describeDeadlock } from "./deadlock";
import type { Body, Goroutine } from "./goroutine";
import { runSlice, scheduler, spawn } from "./scheduler";
import { untilNextTimer } from "./timers";

/** Milliseconds that goroutines may run before JavaScript gets a turn. */
const SLICE = 2;
const MOST_DELAY = 2 ** 31 - 1;

const soon = typeof setImmediate === "function" ? setImmediate : (action: () => void): unknown => setTimeout(action, 0);

/** How to fail each call that has not ended. */
const pendingCalls = new Map<Goroutine, (thrown: unknown) => void>();
let isStarted = false;
let isSliceDue = false;
let alarm: ReturnType<typeof setTimeout> | undefined;

function requestSlice(): void {
  scheduler.onWork = null;
  if (isSliceDue) return;
  isSliceDue = true;
  soon(() => {
    isSliceDue = false;
    drive();
  });
}

function drive(): void {
  scheduler.onWork = null;
  try {
    runSlice(SLICE);
    flushStdout();
  } finally {
    awaitWork();
  }
}

function awaitWork(): void {
  const { poller, firstReady, goroutines } = scheduler;
  if (firstReady !== null) return requestSlice();
  scheduler.onWork = requestSlice;
  poller?.listen(goroutines.length > 0 && poller.hasWaiters() ? drive : null);
  clearTimeout(alarm);
  const delay = untilNextTimer();
  alarm = delay === Infinity ? undefined : setTimeout(drive, Math.min(Math.ceil(delay), MOST_DELAY));
  // The deadline of a context that no goroutine is left to notice does not keep the process alive.
  if (goroutines.length === 0) alarm?.unref?.();
}

function failPendingCalls(): void {
  for (const [goroutine, reject] of pendingCalls) {
    reject(new Exception(new Str(describeDeadlock(goroutine, scheduler.goroutines)), ERROR_ID, ""));
  }
  pendingCalls.clear();
}

function isBody(value: unknown): value is Body {
  return Object.prototype.toString.call(value) === "[object Generator]";
}

/** Runs `start` as a goroutine. If it returns a generator, the goroutine steps through that. */
export function runAsync(start: () => unknown): Promise<unknown> {
  if (!isStarted && typeof process === "object") process.on("beforeExit", failPendingCalls);
  isStarted = true;
  return new Promise((resolve, reject) => {
    let plainResult: unknown;
    spawn({
      start() {
        const started = start();
        if (isBody(started)) return started;
        plainResult = started;
        return null;
      },
      finish(hasFailed, outcome) {
        pendingCalls.delete(scheduler.running);
        if (hasFailed) reject(outcome);
        else resolve(plainResult === undefined ? outcome : plainResult);
      },
    });
    pendingCalls.set(scheduler.lastReady as Goroutine, reject);
    requestSlice();
  });
}
