// The report of a deadlock: what each goroutine waits for, and where.
import { captureStack, formatFrames, framesOf } from "#runtime";
import type { Goroutine } from "./goroutine";

const MOST_EXAMINED = 1000;
const MOST_NAMED = 5;
const MOST_FRAMES = 10;

/** The frames of a suspended goroutine. It is resumed just far enough to take them. */
function stackOf({ body, isOnStack }: Goroutine): string {
  if (body === null || isOnStack) return "";
  let stack = "";
  body.next(() => {
    stack = captureStack();
    return true;
  });
  // The frames below the probe are those of whoever found the deadlock.
  const frames = framesOf(stack.split(/^.*\bstackOf\b/m)[0]).filter(({ method }) => !method.startsWith("Go::Scheduler#"));
  return formatFrames(frames.slice(0, MOST_FRAMES)).replaceAll(/^ /gm, "   ");
}

function describeWait(goroutine: Goroutine, finder: Goroutine): string {
  if (goroutine.isDue) return `could go on, but not before the destructor in which ${nameOf([finder.id])} waits has returned\n`;
  const place = goroutine.isOnStack && goroutine.task !== null ? ", in a destructor or under a native method" : "";
  return `waiting ${goroutine.reason}${place}\n${stackOf(goroutine)}`;
}

function nameOf(ids: number[]): string {
  if (ids.length === 1) return ids[0] === 0 ? "main" : `goroutine ${ids[0]}`;
  return `goroutines ${ids.slice(0, MOST_NAMED).join(", ")}${ids.length > MOST_NAMED ? ` and ${ids.length - MOST_NAMED} more` : ""}`;
}

/** Byte text. `finder` gets it as an exception, so its own frames follow the report. */
export function describeDeadlock(finder: Goroutine, all: Goroutine[]): string {
  const others = all.filter((other) => other !== finder && (other.task !== null || other.isOnStack)).sort((a, b) => a.id - b.id);
  const groups = new Map<string, number[]>();
  for (const goroutine of others.slice(0, MOST_EXAMINED)) {
    const wait = describeWait(goroutine, finder);
    groups.set(wait, [...(groups.get(wait) ?? []), goroutine.id]);
  }
  return [
    "deadlock: nothing is running, and no timer or descriptor can wake anything\n",
    ...[...groups].map(([wait, ids]) => `  ${nameOf(ids)}: ${wait}`),
    others.length > MOST_EXAMINED ? `  ${others.length - MOST_EXAMINED} more goroutines are not shown\n` : "",
    `  ${nameOf([finder.id])}: waiting ${finder.reason}`,
  ].join("");
}
