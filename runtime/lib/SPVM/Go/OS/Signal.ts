import { IntBox, processState } from "#runtime";
import type { Channel, ChannelObject } from "../../../../scheduler/channel";
import { Goroutine } from "../../../../scheduler/goroutine";
import { checked } from "../../../os/errors";
import { libc, type Pointer } from "../../../os/libc";
import { C } from "../../../os/platform";
import { forwardingHandler, forwardSignalsTo, IGNORING_HANDLER, setSignalHandler } from "../../../os/signals";
import { defined } from "../../../support/checks";
import { forgetDescriptor, listenTo } from "../../../support/descriptor-waits";

const pipe2 = libc("int pipe2(void *, int)");
const read = libc("int read(int, void *, size_t)");
const close = libc("int close(int)");

interface Subscription {
  earlierHandler: Pointer;
  /** Each channel's latest stand-in writer. It never runs, and only holds a place in the queue of a channel that has no room. */
  writers: Map<Channel, Goroutine | null>;
}

const subscriptions = new Map<number, Subscription>();
const arrived = new Int32Array(64);
/** What the handler writes the numbers of signals to. It is open while there are subscriptions. */
let pipe: Int32Array | null = null;
let isRunning = false;

function deliver(): void {
  const bytes = read((pipe as Int32Array)[0], arrived, arrived.byteLength);
  for (const signal of arrived.subarray(0, Math.max(bytes, 0) / 4)) {
    const writers = subscriptions.get(signal)?.writers;
    for (const [channel, writer] of writers ?? []) {
      if (channel.isClosed) continue;
      if (channel.canWrite) channel.write(new IntBox(signal));
      else if (!writer?.waits) writers?.set(channel, queueWrite(channel, signal));
    }
  }
}

/** The writer is a new one each time, since the last may still be in the scheduler's line. */
function queueWrite(channel: Channel, signal: number): Goroutine {
  const writer = new Goroutine(0, null, undefined);
  channel.writers.add(writer, 0, new IntBox(signal));
  return writer;
}

function openPipe(): void {
  const ends = new Int32Array(2);
  checked(pipe2(ends, C.O_NONBLOCK | C.O_CLOEXEC), "make a pipe for signals");
  pipe = ends;
  forwardSignalsTo(ends[1]);
  listenTo(ends[0], deliver);
}

function closePipe(ends: Int32Array): void {
  forwardSignalsTo(-1);
  forgetDescriptor(ends[0]);
  for (const end of ends) close(end);
  pipe = null;
}

function closePipeIfUnused(): void {
  if (pipe !== null && subscriptions.size === 0) closePipe(pipe);
}

processState.forkHandlers.push(() => {
  if (pipe === null) return;
  closePipe(pipe);
  openPipe();
});

function unsubscribe(signal: number, handler: Pointer): void {
  setSignalHandler(signal, handler);
  subscriptions.delete(signal);
  closePipeIfUnused();
}

export function notify(channel: ChannelObject | null, signal: number): void {
  const { pointer } = defined(channel, "$channel");
  if (pipe === null) openPipe();
  try {
    const subscription = subscriptions.get(signal) ?? { earlierHandler: setSignalHandler(signal, forwardingHandler()), writers: new Map() };
    subscriptions.set(signal, subscription);
    if (!subscription.writers.has(pointer)) subscription.writers.set(pointer, null);
  } finally {
    closePipeIfUnused();
  }
}

export function stop(channel: ChannelObject | null, signal: number): void {
  const { pointer } = defined(channel, "$channel");
  const subscription = subscriptions.get(signal);
  if (subscription?.writers.delete(pointer) && subscription.writers.size === 0 && !isRunning) unsubscribe(signal, subscription.earlierHandler);
}

export function ignore(signal: number): void {
  unsubscribe(signal, IGNORING_HANDLER);
}

export function start_signal_handler(): void {
  isRunning = true;
}

export function stop_signal_handler(): void {
  isRunning = false;
  for (const [signal, { earlierHandler }] of subscriptions) unsubscribe(signal, earlierHandler);
}

export function is_signal_handler_running(): number {
  return isRunning ? 1 : 0;
}
