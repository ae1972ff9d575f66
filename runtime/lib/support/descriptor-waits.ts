// Goroutines that wait for descriptors, on one level-triggered epoll instance.
//
// A socket that tells us when it closes stays registered between its waits, so a busy one costs no epoll_ctl.
// Any other descriptor can be closed and its number reused unseen, so it is registered anew for each wait, for one event.
import { processState, type SpvmObject } from "#runtime";
import { type Goroutine, type Wait, WaitQueue } from "../../scheduler/goroutine";
import { type Poller, scheduler, waitIn, wakeAfter, wakeAll } from "../../scheduler/scheduler";
import { checked, systemError } from "../os/errors";
import { koffi, libc, libcErrno } from "../os/libc";
import { C, layoutOf } from "../os/platform";
import { giveMemoryBack } from "./idle-memory";

const epollCreate = libc("int epoll_create1(int)");
const epollControl = libc("int epoll_ctl(int, int, int, void *)");
const epollWait = libc("int epoll_wait(int, void *, int, int)");
const close = libc("int close(int)");

const MOST_EVENTS = 1024;
const QUIET_MILLISECONDS = 5000;

/** How many goroutines and listeners wait. */
let waiting = 0;

class CountedQueue extends WaitQueue {
  override add(goroutine: Goroutine, outcome: number, value: SpvmObject | null): void {
    super.add(goroutine, outcome, value);
    waiting++;
  }

  override remove(wait: Wait): void {
    super.remove(wait);
    waiting--;
  }
}

class Watch {
  readonly readers = new CountedQueue();
  readonly writers = new CountedQueue();
  /** Called whenever the descriptor can be read. */
  listener: (() => void) | null = null;
  /** The events that epoll reports for it. */
  armed = 0;
  isRegistered = false;
  isLasting = false;

  get wanted(): number {
    return (this.readers.first !== null || this.listener !== null ? C.EPOLLIN : 0) | (this.writers.first !== null ? C.EPOLLOUT : 0);
  }

  wakeAll(): void {
    wakeAll(this.readers);
    wakeAll(this.writers);
  }
}

/** By descriptor. */
const watches = new Map<number, Watch>();

function newInstance(): number {
  return checked(epollCreate(C.EPOLL_CLOEXEC), "make an epoll instance");
}

class Epoll implements Poller {
  private readonly layout = layoutOf("epoll_event");
  /** An event's size and the place of its descriptor, in ints. */
  private readonly stride = this.layout.size / 4;
  private readonly fdIndex = this.layout.fields["data.fd"][0] / 4;
  private readonly events = new Int32Array(MOST_EVENTS * this.stride);
  private readonly request = new Int32Array(new ArrayBuffer(this.layout.size));
  private fd = newInstance();
  /** There may be memory to give back in a quiet spell. */
  private hasWorked = false;
  private loopHandle: ReturnType<ReturnType<typeof koffi>["node"]["poll"]> | null = null;
  private loopListener: (() => void) | null = null;

  hasWaiters(): boolean {
    return waiting > 0;
  }

  poll(timeout: number): void {
    const { events, stride, fdIndex } = this;
    const mayGoQuiet = this.hasWorked && timeout > QUIET_MILLISECONDS;
    const count = epollWait(this.fd, events, MOST_EVENTS, mayGoQuiet ? QUIET_MILLISECONDS : Math.ceil(timeout));
    if (count === -1 && libcErrno() !== C.EINTR) systemError("wait for descriptors");
    for (let i = 0; i < count; i++) this.dispatch(events[i * stride + fdIndex], events[i * stride]);
    if (count > 0) this.hasWorked = true;
    else if (count === 0 && mayGoQuiet) this.hasWorked = giveMemoryBack();
  }

  /** An epoll instance is itself readable while it has events, so the event loop watches just that. */
  listen(listener: (() => void) | null): void {
    if (listener === this.loopListener) return;
    this.loopListener = listener;
    if (listener === null) this.loopHandle?.stop();
    else if (this.loopHandle === null) this.loopHandle = koffi().node.poll(this.fd, { readable: true }, listener);
    else this.loopHandle.start({ readable: true }, listener);
  }

  /** Sets the events to report. Returns 0 or an errno. */
  arm(fd: number, watch: Watch, events: number): number {
    this.request[0] = watch.isLasting ? events : events | C.EPOLLONESHOT;
    this.request[this.fdIndex] = fd;
    const [likely, other] = watch.isRegistered ? [C.EPOLL_CTL_MOD, C.EPOLL_CTL_ADD] : [C.EPOLL_CTL_ADD, C.EPOLL_CTL_MOD];
    let error = epollControl(this.fd, likely, fd, this.request) === 0 ? 0 : libcErrno();
    if (error === C.ENOENT || error === C.EEXIST) error = epollControl(this.fd, other, fd, this.request) === 0 ? 0 : libcErrno();
    watch.isRegistered = error === 0;
    watch.armed = error === 0 ? events : 0;
    return error;
  }

  disarm(fd: number, watch: Watch): void {
    if (watch.isRegistered) epollControl(this.fd, C.EPOLL_CTL_DEL, fd, this.request);
    watch.isRegistered = false;
    watch.armed = 0;
  }

  private dispatch(fd: number, events: number): void {
    const watch = watches.get(fd);
    if (watch === undefined) return;
    const happened = events & (C.EPOLLERR | C.EPOLLHUP) ? C.EPOLLIN | C.EPOLLOUT : events;
    const isUnwanted = (happened & watch.armed & ~watch.wanted) !== 0;
    if (happened & C.EPOLLIN) {
      wakeAll(watch.readers);
      watch.listener?.();
    }
    if (happened & C.EPOLLOUT) wakeAll(watch.writers);
    if (watch.isLasting && !isUnwanted) return;
    if (watch.wanted !== 0) this.rearm(fd, watch);
    else if (watch.isLasting) this.disarm(fd, watch);
  }

  /** If that fails, the waiters find out why when they try their calls again. */
  private rearm(fd: number, watch: Watch): void {
    if (this.arm(fd, watch, watch.wanted) !== 0) watch.wakeAll();
  }

  /** A forked child would share its parent's instance, and take its events. */
  renew(): void {
    close(this.fd);
    this.fd = newInstance();
    for (const [fd, watch] of watches) {
      watch.isRegistered = false;
      watch.armed = 0;
      if (watch.wanted !== 0) this.rearm(fd, watch);
    }
  }
}

let epoll: Epoll | undefined;
processState.forkHandlers.push(() => epoll?.renew());

/** Returns null for a descriptor that is always ready, such as that of a file. */
function watchFor(fd: number, events: number, isLasting: boolean): Watch | null {
  let watch = watches.get(fd);
  if (watch === undefined) watches.set(fd, (watch = new Watch()));
  if (isLasting && watch.isLasting && watch.armed & events) return watch;
  scheduler.poller = epoll ??= new Epoll();
  watch.isLasting = isLasting;
  const error = epoll.arm(fd, watch, watch.wanted | events);
  if (error === C.EPERM) return null;
  return error === 0 ? watch : systemError(`wait for descriptor ${fd}`, error);
}

/**
 * Has the running goroutine woken when a descriptor is ready, or after `timeout` seconds if that is above 0. Returns whether it must park.
 * With `isOwned`, the caller promises to call `forgetDescriptor` when it gets the descriptor, and before it closes it.
 */
export function awaitDescriptor(fd: number, isWrite: boolean, timeout: number, isOwned: boolean): boolean {
  const watch = watchFor(fd, isWrite ? C.EPOLLOUT : C.EPOLLIN, isOwned);
  if (watch === null) return false;
  waitIn(isWrite ? watch.writers : watch.readers, "for a descriptor");
  if (timeout > 0) wakeAfter(timeout * 1000);
  return true;
}

/** Calls `listener` whenever a descriptor can be read, until `forgetDescriptor`. */
export function listenTo(fd: number, listener: () => void): void {
  (watchFor(fd, C.EPOLLIN, true) as Watch).listener = listener;
  waiting++;
  scheduler.onWork?.();
}

/** Wakes the goroutines that wait for a descriptor, so that they look at it again. */
export function interruptWaits(fd: number, isWrite: boolean): void {
  const watch = watches.get(fd);
  if (watch !== undefined) wakeAll(isWrite ? watch.writers : watch.readers);
}

export function forgetDescriptor(fd: number): void {
  const watch = watches.get(fd);
  if (watch === undefined) return;
  watch.wakeAll();
  if (watch.listener !== null) waiting--;
  watch.listener = null;
  watches.delete(fd);
  // A copy of the descriptor in another process would keep it registered after it is closed here.
  epoll?.disarm(fd, watch);
}
