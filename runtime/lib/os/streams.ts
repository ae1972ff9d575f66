// Buffered streams over descriptors, as C's FILE. Both buffers are byte text, so a line is a slice and a write is a concatenation.
import { bytesToText, currentRuntime, fail, flushStdout, type Runtime, warnOfException, writeStderr, writeStdout, writeText } from "#runtime";
import { quoted } from "../support/checks";
import { textToSend } from "./buffers";
import { CLOSE_ON_EXEC, closeDescriptor, seekDescriptor, tryRead, trySeek, tryWrite } from "./descriptors";
import { systemError } from "./errors";
import { C } from "./platform";

export const BUFFER_BYTES = 32768;
export const EOF = -1;

let chunk: Int8Array | undefined;

/** The open streams that have been written to. */
const writers = new Set<Stream>();
const watchedRuntimes = new WeakSet<Runtime>();
let hasEnded = false;

/** Writes all pending output. A failure is only reported, since it is not the caller's. */
export function flushStreams(): void {
  for (const stream of writers) {
    try {
      stream.flush();
    } catch (thrown) {
      warnOfException(thrown, `flushing ${stream.name}`);
    }
  }
  flushStdout();
}

function flushAtExit(stream: Stream): void {
  writers.add(stream);
  const runtime = currentRuntime();
  if (watchedRuntimes.has(runtime)) return;
  watchedRuntimes.add(runtime);
  runtime.exitHandlers.push(() => {
    // Destructors of class variables run later still.
    hasEnded = true;
    flushStreams();
  });
}

/** The flags of `open` that a mode of `fopen` stands for. */
export function flagsOfMode(mode: string): number {
  const creation = { r: 0, w: C.O_CREAT | C.O_TRUNC, a: C.O_CREAT | C.O_APPEND }[mode[0]];
  if (creation === undefined) return systemError(`use the mode ${quoted(mode)}, which does not start with r, w or a`, C.EINVAL);
  const access = mode.includes("+") ? C.O_RDWR : mode[0] === "r" ? C.O_RDONLY : C.O_WRONLY;
  return creation | access | (mode.includes("x") ? C.O_EXCL : 0) | (mode.includes("e") ? CLOSE_ON_EXEC : 0);
}

export class Stream {
  readonly descriptor: number;
  /** What messages call it. */
  name: string;
  /** As for `open`. */
  flags: number;
  /** A read has met the end of the file. As in C, reads stop until this is cleared. */
  atEnd = false;
  hasFailed = false;
  /** 1 for an unbuffered stream. */
  bufferBytes = BUFFER_BYTES;
  flushesLines = false;
  /** Closes the pipe of a command in place of the descriptor, and returns the command's wait status. */
  closePipe: (() => number) | undefined = undefined;
  /** What was read ahead. The program has had what is before `at`. */
  private input = "";
  private at = 0;
  private output = "";

  constructor(descriptor: number, flags: number, name: string) {
    this.descriptor = descriptor;
    this.flags = flags;
    this.name = name;
  }

  /** With its line feed. Null at the end. */
  readLine(): string | null {
    const { input, at } = this;
    const end = input.indexOf("\n", at) + 1;
    if (end === 0) return this.readUpToLineEnd(Infinity);
    this.at = end;
    return input.slice(at, end);
  }

  /** Like `readLine`, but stops after `most` bytes. */
  readUpToLineEnd(most: number): string | null {
    let line = "";
    try {
      while (line.length < most && (this.at < this.input.length || this.fill())) {
        const lineEnd = this.input.indexOf("\n", this.at) + 1;
        const end = Math.min(lineEnd || this.input.length, this.at + most - line.length);
        line += this.input.slice(this.at, end);
        this.at = end;
        if (end === lineEnd) break;
      }
    } catch (thrown) {
      // On a non-blocking descriptor, the rest of the line may yet come.
      this.unread(line);
      throw thrown;
    }
    return line === "" ? null : line;
  }

  readByte(): number {
    return this.at < this.input.length || this.fill() ? this.input.charCodeAt(this.at++) : EOF;
  }

  /** Reads `length` bytes unless the file ends first, and returns how many. */
  read(bytes: Int8Array, length: number): number {
    let done = 0;
    try {
      while (done < length) {
        if (this.at === this.input.length && length - done >= this.bufferBytes) {
          const count = this.readDescriptor(bytes.subarray(done), length - done);
          if (count === 0) break;
          done += count;
        } else if (this.at < this.input.length || this.fill()) {
          const piece = this.input.slice(this.at, this.at + length - done);
          writeText(bytes, done, piece);
          this.at += piece.length;
          done += piece.length;
        } else break;
      }
    } catch (thrown) {
      this.unread(bytesToText(bytes, 0, done));
      throw thrown;
    }
    return done;
  }

  /** Puts byte text back, to be read next. */
  unread(text: string): void {
    if (text.length <= this.at && this.input.startsWith(text, this.at - text.length)) this.at -= text.length;
    else {
      this.input = text + this.input.slice(this.at);
      this.at = 0;
    }
    this.atEnd = false;
  }

  write(text: string): void {
    if (this.output === "") {
      if ((this.flags & (C.O_WRONLY | C.O_RDWR)) === 0) this.fail("write to", C.EBADF);
      if (this.descriptor === 1 || this.descriptor === 2) return this.writeToConsole(text);
      this.giveBackInput();
      flushAtExit(this);
    }
    this.output += text;
    if (this.output.length >= this.bufferBytes || hasEnded || (this.flushesLines && text.includes("\n"))) this.flush();
  }

  flush(): void {
    if (this.descriptor === 1) flushStdout();
    const { output } = this;
    if (output === "") return;
    this.output = "";
    const bytes = textToSend(output);
    for (let done = 0; done < output.length; ) {
      const count = tryWrite(this.descriptor, done === 0 ? bytes : bytes.subarray(done), output.length - done);
      if (count >= 0) done += count;
      else if (count !== -C.EINTR) {
        if (count === -C.EAGAIN) this.output = output.slice(done);
        this.fail("write to", -count);
      }
    }
  }

  /** Moves the descriptor back to where the program has read to, if it can be moved. */
  giveBackInput(): void {
    const unread = this.input.length - this.at;
    if (unread === 0 || trySeek(this.descriptor, BigInt(-unread), C.SEEK_CUR) >= 0n) this.dropInput();
  }

  dropInput(): void {
    this.input = "";
    this.at = 0;
  }

  seek(offset: bigint, whence: number): void {
    this.flush();
    seekDescriptor(this.descriptor, whence === C.SEEK_CUR ? offset - BigInt(this.input.length - this.at) : offset, whence);
    this.dropInput();
    this.atEnd = false;
  }

  tell(): bigint {
    const isAtFileEnd = (this.flags & C.O_APPEND) !== 0 && (this.output !== "" || (this.flags & C.O_WRONLY) !== 0);
    return seekDescriptor(this.descriptor, 0n, isAtFileEnd ? C.SEEK_END : C.SEEK_CUR) + BigInt(this.output.length - this.input.length + this.at);
  }

  /** Closes the descriptor even if the pending output cannot be written. Returns a command's wait status, or 0. */
  close(): number {
    let status = 0;
    writers.delete(this);
    try {
      this.flush();
    } finally {
      this.dropInput();
      if (this.closePipe) status = this.closePipe();
      else closeDescriptor(this.descriptor);
    }
    return status;
  }

  /** `print` and `warn` have these descriptors too, so sharing their buffer keeps everything in order. */
  private writeToConsole(text: string): void {
    if (this.descriptor === 2) return writeStderr(text);
    writeStdout(text);
    if (this.bufferBytes === 1 || (this.flushesLines && text.includes("\n"))) flushStdout();
  }

  private fill(): boolean {
    chunk ??= new Int8Array(BUFFER_BYTES);
    const count = this.readDescriptor(chunk, Math.min(this.bufferBytes, BUFFER_BYTES));
    this.input = bytesToText(chunk, 0, count);
    this.at = 0;
    return count > 0;
  }

  private readDescriptor(bytes: Int8Array, length: number): number {
    if (this.flags & C.O_WRONLY) this.fail("read from", C.EBADF);
    if (this.atEnd) return 0;
    this.flush();
    let count: number;
    do count = tryRead(this.descriptor, bytes, length);
    while (count === -C.EINTR);
    if (count < 0) this.fail("read from", -count);
    this.atEnd = count === 0;
    return count;
  }

  private fail(verb: string, number: number): never {
    this.hasFailed = true;
    return systemError(`${verb} ${this.name}`, number);
  }
}

/** A Sys::IO::FileStream. */
export interface StreamObject {
  pointer: Stream;
  $closed: number;
  $is_pipe: number;
  $no_destroy: number;
}

export function streamOf(object: StreamObject | null): Stream {
  if (object === null) return fail("$stream must not be undef");
  return object.$closed ? fail(`the stream of ${object.pointer.name} is closed`) : object.pointer;
}

export function newStreamObject(stream: Stream): StreamObject {
  const object = currentRuntime().instantiate("Sys::IO::FileStream") as unknown as StreamObject;
  object.pointer = stream;
  return object;
}

export function closeStreamObject(object: StreamObject | null): number {
  const stream = streamOf(object);
  (object as StreamObject).$closed = 1;
  return stream.close();
}
