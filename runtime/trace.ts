// SPVM frames, read from V8's stack. Calls keep no record of their own, so they cost nothing until someone asks.
import { encodeUtf8 } from "./byte-text";
import type { Positions } from "./unit";

export interface Frame {
  /** `Class#method`. */
  method: string;
  file: string;
  line: number;
  column: number;
}

interface Script {
  positions: Positions;
  table?: number[];
}

const ENTRY_SIZE = 5;
export const MOST_REPORTED_FRAMES = 100;

const scripts: Script[] = [];

/** Registers generated code, and returns the file name to compile it under. */
export function registerScript(positions: Positions): string {
  return `spvm-js:unit/${scripts.push({ positions }) - 1}`;
}

/** Generated code that is part of a larger file. The lines just before and after it each have a function that calls its argument. */
export interface EmbeddedCode {
  before: Marker;
  after: Marker;
  lineCount: number;
}

type Marker = (capture: () => string) => string;

/** A bundle has a runtime of its own, so there is at most one. */
let embedded: { name: string; places: RegExp; before: number; after: number } | undefined;

function placeOf(marker: Marker): { file: string; line: number } {
  const frame = marker(() => captureStack(3)).split("\n").at(-1) as string;
  const [, file, line] = (frame.endsWith(")") ? /\((.*):(\d+):\d+\)$/ : /at (.*):(\d+):\d+$/).exec(frame) ?? [];
  return { file, line: Number(line) };
}

export function registerEmbedded(positions: Positions, code: EmbeddedCode): void {
  const { file, line: before } = placeOf(code.before);
  const after = placeOf(code.after).line;
  // If another tool has laid the code out anew, no frames are better than wrong ones.
  if (after - before !== code.lineCount + 1) return;
  const places = new RegExp(String.raw`(?<=[ (])${file.replace(/\W/g, "\\$&")}:(\d+)(?=:\d+\)?$)`, "gm");
  embedded = { name: registerScript(positions), places, before, after };
}

/** V8's text of a stack, in which embedded code is named as if it had been compiled on its own. */
export function withUnitNames(stack: string): string {
  if (!embedded) return stack;
  const { name, places, before, after } = embedded;
  return stack.replace(places, (place, line) => (Number(line) > before && Number(line) < after ? `${name}:${line - before}` : place));
}

export function captureStack(depth: number = MOST_REPORTED_FRAMES): string {
  const { stackTraceLimit, prepareStackTrace } = Error;
  try {
    Error.stackTraceLimit = depth;
    Error.prepareStackTrace = undefined as never;
    return String(new Error().stack);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    Error.prepareStackTrace = prepareStackTrace;
  }
}

function tableOf(script: Script): number[] {
  return (script.table ??= script.positions.table.split(",").map(Number));
}

/** For a place that a source map has already turned into the source's own, as under --enable-source-maps. */
function mappedFrame(path: string, line: number, column: number): Frame | undefined {
  for (const script of scripts.toReversed()) {
    const table = tableOf(script);
    for (let at = 0; at < table.length; at += ENTRY_SIZE) {
      if (table[at + 3] !== line || table[at + 4] !== column) continue;
      const [method, file] = script.positions.methods[table[at + 2]] ?? [];
      if (file !== undefined && path.endsWith(file.replace(/^(?:\.\.?\/)+/, ""))) return { method, file, line, column: column + 1 };
    }
  }
  return undefined;
}

function frameAt(script: Script, line: number, column: number): Frame | undefined {
  const table = tableOf(script);
  let low = 0;
  let high = Math.floor(table.length / ENTRY_SIZE);
  while (low < high) {
    const middle = (low + high) >> 1;
    const at = middle * ENTRY_SIZE;
    if (table[at] < line || (table[at] === line && table[at + 1] <= column)) low = middle + 1;
    else high = middle;
  }
  const at = (low - 1) * ENTRY_SIZE;
  const source = script.positions.methods[table[at + 2]];
  return source && { method: source[0], file: source[1], line: table[at + 3], column: table[at + 4] + 1 };
}

/** The SPVM frames in V8's text of a stack, innermost first. In a goroutine they stop at its task. */
export function framesOf(stack: string): Frame[] {
  const frames: Frame[] = [];
  const [own] = withUnitNames(stack).split(/^\s+at resumeGoroutine \(/m);
  for (const [, index, path, line, column] of own.matchAll(/^\s+at (?:.*spvm-js:unit\/(\d+)|(.*\.spvm)):(\d+):(\d+)\)?$/gm)) {
    const script = scripts[Number(index)];
    const frame = path ? mappedFrame(path, Number(line), Number(column) - 1) : script && frameAt(script, Number(line), Number(column) - 1);
    if (frame) frames.push(frame);
  }
  return frames;
}

/** The running SPVM methods, innermost first: at least `count` of them, if there are so many. */
export function currentFrames(count = Infinity): Frame[] {
  // Runtime helpers lie between the SPVM frames, so take some more, and everything only if that was too few.
  const frames = framesOf(captureStack(count * 2 + 8));
  return frames.length >= count || count === Infinity ? frames : framesOf(captureStack(Infinity));
}

/** One line for each frame, as byte text. */
export function formatFrames(frames: readonly Frame[]): string {
  return encodeUtf8(frames.map(({ method, file, line }) => `  ${method} at ${file} line ${line}\n`).join(""));
}
