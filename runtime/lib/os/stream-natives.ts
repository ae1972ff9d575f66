// The native methods of Sys::IO that work on streams.
import { fstatSync } from "node:fs";
import { fail, flushStdout, Str, writeText } from "#runtime";
import { checkRange, notNegative, quoted, textOf } from "../support/checks";
import { bytesToFill, shownPath, textWithoutNul } from "./buffers";
import { closeDescriptor, openDescriptor, setAppending, setCloseOnExec, withDescriptor } from "./descriptors";
import { checked, systemError } from "./errors";
import { cString, libc, type Pointer } from "./libc";
import { C } from "./platform";
import { BUFFER_BYTES, closeStreamObject, EOF, flagsOfMode, flushStreams, newStreamObject, Stream, type StreamObject, streamOf } from "./streams";

type Handle = StreamObject | null;

const cPopen = libc<Pointer | null>("void *popen(const void *, const char *)");
const cPclose = libc("int pclose(void *)");
const cFileno = libc("int fileno(void *)");
const dup2 = libc("int dup2(int, int)");

const NEW_FILE_MODE = 0o666;

/** A process has one of each, however many runtimes it has. */
const standardStreams: Stream[] = [];

export function _standard_stream(descriptor: number): StreamObject {
  const name = ["standard input", "standard output", "standard error"][descriptor];
  const object = newStreamObject((standardStreams[descriptor] ??= new Stream(descriptor, descriptor === 0 ? C.O_RDONLY : C.O_WRONLY, name)));
  object.$no_destroy = 1;
  return object;
}

export function fopen(path: Str | null, mode: Str | null): StreamObject {
  const text = textWithoutNul(path, "$path");
  const flags = flagsOfMode(textOf(mode, "$mode"));
  return newStreamObject(new Stream(openDescriptor(text, flags, NEW_FILE_MODE), flags, shownPath(text)));
}

export function fdopen(descriptor: number, mode: Str | null): StreamObject {
  const text = textOf(mode, "$mode");
  const flags = flagsOfMode(text);
  withDescriptor("make a stream of", notNegative(descriptor, "$fd"), () => fstatSync(descriptor));
  if (flags & C.O_APPEND) setAppending(descriptor);
  if (text.includes("e") && descriptor > 2) setCloseOnExec(descriptor);
  return newStreamObject(new Stream(descriptor, flags, `descriptor ${descriptor}`));
}

export function freopen(path: Str | null, mode: Str | null, object: Handle): Handle {
  const stream = streamOf(object);
  const text = textWithoutNul(path, "$path");
  const flags = flagsOfMode(textOf(mode, "$mode"));
  stream.flush();
  const descriptor = openDescriptor(text, flags, NEW_FILE_MODE);
  if (descriptor !== stream.descriptor) {
    try {
      checked(dup2(descriptor, stream.descriptor), `reopen ${stream.name}`);
    } finally {
      closeDescriptor(descriptor);
    }
  }
  stream.dropInput();
  Object.assign(stream, { flags, name: shownPath(text), atEnd: false, hasFailed: false });
  return object;
}

export function popen(command: Str | null, type: Str | null): StreamObject {
  const text = textOf(command, "$command");
  const mode = textOf(type, "$type");
  if (!/^[rw][be]*$/.test(mode)) systemError(`open a pipe in the mode ${quoted(mode)}, which is neither r nor w`, C.EINVAL);
  flushStreams();
  const file = cPopen(cString(text, "$command"), mode.replaceAll("b", "")) ?? systemError(`run ${quoted(text)}`);
  const stream = new Stream(cFileno(file), mode[0] === "r" ? C.O_RDONLY : C.O_WRONLY, `the pipe of ${quoted(text)}`);
  stream.closePipe = () => {
    flushStdout();
    const status = cPclose(file);
    // A forked child has the pipe, but the command is its parent's to wait for.
    return process.pid === opener ? checked(status, `close ${stream.name}`) : 0;
  };
  const opener = process.pid;
  const object = newStreamObject(stream);
  object.$is_pipe = 1;
  return object;
}

export function pclose(object: Handle): number {
  const { closePipe, name } = streamOf(object);
  return closePipe ? closeStreamObject(object) : fail(`pclose needs a stream from popen, but this one is of ${name}`);
}

export function fclose(object: Handle): number {
  closeStreamObject(object);
  return 0;
}

export function fileno(object: Handle): number {
  return streamOf(object).descriptor;
}

function totalBytes(size: number, count: number): number {
  return notNegative(size, "$size") * notNegative(count, "$nmemb");
}

export function fread(buffer: Str | null, size: number, count: number, object: Handle, offset: number): number {
  const length = totalBytes(size, count);
  const bytes = bytesToFill(buffer, offset, length, "the buffer");
  return (streamOf(object).read(bytes, length) / size) | 0;
}

export function fwrite(buffer: Str | null, size: number, count: number, object: Handle, offset: number): number {
  const length = totalBytes(size, count);
  const text = textOf(buffer, "the buffer");
  checkRange(offset, length, text.length, "the buffer");
  streamOf(object).write(text.slice(offset, offset + length));
  return length === 0 ? 0 : count;
}

export function _print(object: Handle, string: Str | null): void {
  streamOf(object).write(textOf(string, "$string"));
}

export function _readline(object: Handle): Str | null {
  const line = streamOf(object).readLine();
  return line === null ? null : new Str(line);
}

export function fgets(buffer: Str | null, size: number, object: Handle, offset: number): Str | null {
  const bytes = bytesToFill(buffer, offset, size, "$s");
  const stream = streamOf(object);
  const line = size === 1 ? "" : stream.readUpToLineEnd(size - 1);
  if (line === null) return null;
  writeText(bytes, 0, `${line}\0`);
  return buffer;
}

export function getc(object: Handle): number {
  return streamOf(object).readByte();
}

export function ungetc(byte: number, object: Handle): number {
  const stream = streamOf(object);
  if (byte === EOF) return EOF;
  stream.unread(String.fromCharCode(byte & 255));
  return byte & 255;
}

export function feof(object: Handle): number {
  return Number(streamOf(object).atEnd);
}

export function ferror(object: Handle): number {
  return Number(streamOf(object).hasFailed);
}

export function clearerr(object: Handle): void {
  const stream = streamOf(object);
  stream.atEnd = stream.hasFailed = false;
}

export function fseek(object: Handle, offset: bigint, whence: number): number {
  streamOf(object).seek(offset, whence);
  return 0;
}

export function ftell(object: Handle): bigint {
  return streamOf(object).tell();
}

export function fflush(object: Handle): number {
  const stream = streamOf(object);
  stream.flush();
  stream.giveBackInput();
  return 0;
}

export function setvbuf(object: Handle, buffer: Str | null, mode: number, size: number): number {
  const stream = streamOf(object);
  if (buffer !== null) checkRange(0, size, buffer.length, "$buf");
  if (![C._IOFBF, C._IOLBF, C._IONBF].includes(mode)) systemError(`set the buffering mode ${mode}`, C.EINVAL);
  stream.flush();
  stream.bufferBytes = mode === C._IONBF ? 1 : (buffer !== null && size) || BUFFER_BYTES;
  stream.flushesLines = mode === C._IOLBF;
  return 0;
}
