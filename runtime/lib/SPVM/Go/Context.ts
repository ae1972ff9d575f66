import { type Instance, Str } from "#runtime";
import type { Channel, ChannelObject } from "../../../scheduler/channel";
import { scheduler } from "../../../scheduler/scheduler";
import { clearTimer, fireTimers, now, setTimer, type Timer, timers } from "../../../scheduler/timers";

const LIVE = 0;
const CANCELED = 1;
const EXPIRED = 2;

/** How a context ends. It refers to no SPVM object, so parent and child make no cycle of counts. */
interface Ending {
  kind: number;
  cause: string | null;
  done: Channel;
  parent: Ending | null;
  children: Set<Ending>;
  timer: Timer | null;
}

interface Context extends Instance {
  /** Null if it never ends. */
  pointer: Ending | null;
  $parent: Context;
  $done: ChannelObject;
}

function end(root: Ending, kind: number, cause: string): void {
  if (root.kind !== LIVE) return;
  root.parent?.children.delete(root);
  const ending = [root];
  for (const next of ending) {
    next.kind = kind;
    next.cause = cause;
    if (next.timer !== null) clearTimer(next.timer);
    if (!next.done.isClosed) next.done.close();
    for (const child of next.children) ending.push(child);
    next.children.clear();
  }
}

/** A program that never waits still sees a deadline pass. */
function upToDate({ pointer }: Context): Ending | null {
  if (pointer?.kind === LIVE && timers.length > 0) fireTimers(now());
  return pointer;
}

export function share_ending(self: Context): void {
  self.pointer = self.$parent.pointer;
}

export function follow_parent(self: Context): void {
  const parent = upToDate(self.$parent);
  self.pointer = { kind: LIVE, cause: null, done: self.$done.pointer, parent, children: new Set(), timer: null };
  if (parent?.kind === LIVE) parent.children.add(self.pointer);
  else if (parent) end(self.pointer, parent.kind, parent.cause as string);
}

export function expire_after(self: Context, seconds: number, cause: Str | null): void {
  const ending = self.pointer as Ending;
  const text = cause?.toText() ?? "context deadline exceeded";
  if (seconds <= 0) end(ending, EXPIRED, text);
  if (ending.kind !== LIVE) return;
  ending.timer = setTimer(now() + seconds * 1000, () => end(ending, EXPIRED, text));
  scheduler.onWork?.();
}

export function cancel_now(self: Context, cause: Str | null): void {
  end(upToDate(self) as Ending, CANCELED, cause?.toText() ?? "context canceled");
}

function endingKind(self: Context): number {
  return upToDate(self)?.kind ?? LIVE;
}

function causeOf(self: Context): Str | null {
  const text = upToDate(self)?.cause ?? null;
  return text === null ? null : new Str(text);
}

export { causeOf as cause, endingKind as ending };
