// Timers, in a binary heap. Those with the same time fire in the order that they were set.

export interface Timer {
  /** Milliseconds on the clock of `now`. */
  readonly time: number;
  readonly order: number;
  readonly fire: () => void;
  /** The position in the heap, or -1 once it has fired or been cleared. */
  position: number;
}

export const timers: Timer[] = [];
let timersSet = 0;

/** Milliseconds on a clock that is never adjusted. */
export function now(): number {
  return performance.now();
}

function isEarlier(a: Timer, b: Timer): boolean {
  return a.time < b.time || (a.time === b.time && a.order < b.order);
}

function put(timer: Timer, position: number): void {
  timers[position] = timer;
  timer.position = position;
}

/** Moves a timer up or down from an empty position to where it belongs. */
function settle(timer: Timer, start: number): void {
  let position = start;
  for (let parent = (position - 1) >> 1; position > 0 && isEarlier(timer, timers[parent]); parent = (position - 1) >> 1) {
    put(timers[parent], position);
    position = parent;
  }
  for (let child = position * 2 + 1; child < timers.length; child = position * 2 + 1) {
    if (child + 1 < timers.length && isEarlier(timers[child + 1], timers[child])) child++;
    if (!isEarlier(timers[child], timer)) break;
    put(timers[child], position);
    position = child;
  }
  put(timer, position);
}

export function setTimer(time: number, fire: () => void): Timer {
  const timer: Timer = { time, order: timersSet++, fire, position: -1 };
  settle(timer, timers.push(timer) - 1);
  return timer;
}

export function clearTimer(timer: Timer): void {
  if (timer.position < 0) return;
  const last = timers.pop() as Timer;
  if (last !== timer) settle(last, timer.position);
  timer.position = -1;
}

export function fireTimers(time: number): void {
  while (timers.length > 0 && timers[0].time <= time) {
    const timer = timers[0];
    clearTimer(timer);
    timer.fire();
  }
}

/** Milliseconds until the next timer, or Infinity. */
export function untilNextTimer(): number {
  return timers.length === 0 ? Infinity : Math.max(timers[0].time - now(), 0);
}
