// The chunk of a StringBuffer: bytes that have been pushed, and that join its string when the chunk is full or someone looks.
import { allocate, bytesToText, type Instance, type Str } from "#runtime";

export interface ChunkedBuffer extends Instance {
  $string: Str;
  /** How many bytes of the chunk are in use. */
  $pending: number;
  $is_shared: number;
  /** Empty unless the buffer is being filled through it. A buffer whose string is shared never is. */
  chunk: Int8Array;
  view: DataView;
}

const NO_CHUNK: Int8Array = new Int8Array(0);
const NO_VIEW: DataView = new DataView(new ArrayBuffer(0));

export const SMALLEST_CHUNK = 256;
const LARGEST_CHUNK = 4096;

/** Making a chunk costs more than filling it, so a finished buffer leaves its own to the next. */
const spare = { chunk: NO_CHUNK, view: NO_VIEW };

export function startWithoutChunk(buffer: ChunkedBuffer): void {
  buffer.chunk = NO_CHUNK;
  buffer.view = NO_VIEW;
}

export function flushChunk(buffer: ChunkedBuffer): void {
  if (buffer.$pending === 0) return;
  buffer.$string.append(bytesToText(buffer.chunk, 0, buffer.$pending));
  buffer.$pending = 0;
}

/** Gives the buffer an empty chunk, which is larger if it had one before. */
export function renewChunk(buffer: ChunkedBuffer): void {
  flushChunk(buffer);
  const { length } = buffer.chunk;
  if (spare.chunk.length > length) {
    buffer.chunk = spare.chunk;
    buffer.view = spare.view;
    spare.chunk = NO_CHUNK;
  } else if (length < LARGEST_CHUNK) {
    const chunk = (buffer.chunk = allocate<Int8Array>(Int8Array, Math.max(length * 4, SMALLEST_CHUNK)));
    buffer.view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
  }
}

export function giveUpChunk(buffer: ChunkedBuffer): void {
  flushChunk(buffer);
  if (buffer.chunk.length > spare.chunk.length) {
    spare.chunk = buffer.chunk;
    spare.view = buffer.view;
  }
  startWithoutChunk(buffer);
}
