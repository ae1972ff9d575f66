// Channels. Each operation either completes at once, or leaves the running goroutine in a queue to be parked.
// Either way, a reader finds its value in its own `received`.
import { disown, fail, type Instance, type ObjectArray, type Ref, retain, type SpvmObject } from "#runtime";
import { type Goroutine, WaitQueue } from "./goroutine";
import { scheduler, waitIn, wake } from "./scheduler";

type Value = SpvmObject | null;

const FIRST_ROOM = 8;

export class Channel {
  readonly capacity: number;
  /** A ring. It is an array in a field of the SPVM object, so that the values are released with that. */
  private readonly buffer: ObjectArray | null;
  private head = 0;
  private length = 0;
  /** How many values of waiting writers were let into the buffer during the turn `admittedIn`. */
  private admitted = 0;
  private admittedIn = -1;
  isClosed = false;
  readonly readers = new WaitQueue();
  readonly writers = new WaitQueue();

  constructor(capacity: number, buffer: ObjectArray | null) {
    this.capacity = capacity;
    this.buffer = buffer;
  }

  /** As on the reference, the value of a writer that had to wait counts only once the reader that made room has given way. */
  get visibleLength(): number {
    return this.admittedIn === scheduler.turn ? Math.max(this.length - this.admitted, 0) : this.length;
  }

  get canRead(): boolean {
    return this.length > 0 || this.writers.first !== null || this.isClosed;
  }

  /** Writing to a closed channel does not wait, since it throws. */
  get canWrite(): boolean {
    return this.length < this.capacity || this.readers.first !== null || this.isClosed;
  }

  /** Returns whether the goroutine must park. */
  read(): boolean {
    const reader = scheduler.running;
    const writer = this.writers.first;
    if (this.length > 0) {
      receive(reader, this.shift(), true);
      if (writer !== null) this.admit(writer.value);
    } else if (writer !== null) {
      receive(reader, retain(writer.value), true);
    } else if (this.isClosed) {
      receive(reader, null, false);
    } else {
      waitIn(this.readers, "to read from a channel");
      return true;
    }
    if (writer !== null) wake(writer.goroutine, writer.outcome);
    return false;
  }

  /** Returns whether the goroutine must park. */
  write(value: Value): boolean {
    if (this.isClosed) fail("cannot write to a closed channel");
    const reader = this.readers.first;
    if (reader !== null) {
      receive(reader.goroutine, retain(value), true);
      wake(reader.goroutine, reader.outcome);
    } else if (this.length < this.capacity) {
      this.push(value);
    } else {
      waitIn(this.writers, "to write to a channel", 0, value);
      return true;
    }
    return false;
  }

  /** Writers that already wait go on waiting, since their values can still be read. */
  close(): void {
    if (this.isClosed) fail("cannot close a channel that is already closed");
    this.isClosed = true;
    for (let reader = this.readers.first; reader !== null; reader = this.readers.first) {
      receive(reader.goroutine, null, false);
      wake(reader.goroutine, reader.outcome);
    }
  }

  private admit(value: Value): void {
    this.admitted = this.admittedIn === scheduler.turn ? this.admitted + 1 : 1;
    this.admittedIn = scheduler.turn;
    this.push(value);
  }

  private push(value: Value): void {
    const buffer = this.buffer as ObjectArray;
    if (this.length === buffer.length) this.grow(buffer);
    const position = this.head + this.length++;
    buffer.data[position < buffer.length ? position : position - buffer.length] = retain(value);
  }

  /** The value comes with the buffer's count. */
  private shift(): Value {
    const { data, length: room } = this.buffer as ObjectArray;
    const value = data[this.head];
    data[this.head] = null;
    this.head = this.head + 1 === room ? 0 : this.head + 1;
    this.length--;
    return value;
  }

  /** A buffer takes memory as it fills. The part of the ring that had wrapped round moves into the new room. */
  private grow(buffer: ObjectArray): void {
    const room = buffer.length;
    buffer.resize(Math.max(room * 2, FIRST_ROOM));
    for (let i = 0; i < this.head; i++) {
      buffer.data[room + i] = buffer.data[i];
      buffer.data[i] = null;
    }
  }
}

export interface ChannelObject extends Instance {
  pointer: Channel;
  $buffer: ObjectArray | null;
}

function receive(reader: Goroutine, value: Value, isReceived: boolean): void {
  reader.received = value;
  reader.isReceived = isReceived;
}

/** The result of the running goroutine's last read. */
export function takeReceived(okRef: Ref | null): Value {
  const { running } = scheduler;
  const value = running.received;
  running.received = null;
  if (okRef !== null) okRef[0] = running.isReceived ? 1 : 0;
  return disown(value);
}
