// A diagnostic is data, so that the command, the hook and the API all report the same thing.
import { decodeUtf8 } from "#runtime";
import type { SourceFile, Span } from "./source";

export interface Diagnostic {
  message: string;
  file: string;
  /** From 1, or 0 when the error has no place in a source. */
  line: number;
  column: number;
  /** The source line, cut around the error if it is very long. */
  excerpt: string;
  /** Spaces and carets that mark the error when printed under `excerpt`. */
  marker: string;
  /** Each starts with `help:` or `note:`. */
  notes: string[];
  /** The program can run all the same. */
  isWarning?: boolean;
}

/** Characters that take two columns in a terminal. */
const WIDE = "[\\u1100-\\u115f\\u2e80-\\ua4cf\\uac00-\\ud7a3\\uf900-\\ufaff\\ufe30-\\ufe6f\\uff00-\\uff60\\uffe0-\\uffe6\\u{20000}-\\u{3fffd}\\p{Emoji_Presentation}]";
const CONTEXT_BYTES = 120;

function shown(bytes: string): string {
  return decodeUtf8(bytes).replaceAll("\t", "    ").replace(/[\0-\x1f\x7f-\x9f]/g, "\ufffd");
}

function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return Array.from(text.replace(new RegExp("[\\p{Mn}\\p{Me}\\p{Cf}]", "gu"), "").replace(new RegExp(WIDE, "gu"), "..")).length;
}

export function diagnosticAt(source: SourceFile, span: Span, message: string, notes: string[] = []): Diagnostic {
  const { text } = source;
  const line = source.lineAround(span.start);
  const from = Math.max(line.start, span.start - CONTEXT_BYTES);
  const markedEnd = Math.min(Math.max(span.end, span.start), line.end, span.start + CONTEXT_BYTES);
  const to = Math.min(line.end, markedEnd + CONTEXT_BYTES);
  const before = (from > line.start ? "..." : "") + shown(text.slice(from, span.start));
  const marked = shown(text.slice(span.start, markedEnd));
  const excerpt = before + shown(text.slice(span.start, to)) + (to < line.end ? "..." : "");
  const marker = " ".repeat(displayWidth(before)) + "^".repeat(Math.max(displayWidth(marked), 1));
  return { message, file: source.name, ...source.locate(span.start), excerpt, marker, notes };
}

/** For an error in what was asked for, such as a class named on the command line. */
export function diagnosticWithoutSource(file: string, message: string, notes: string[] = []): Diagnostic {
  return { message, file, line: 0, column: 0, excerpt: "", marker: "", notes };
}

export function placeOf(source: SourceFile, span: Span): string {
  const { line, column } = source.locate(span.start);
  return `${source.name}:${line}:${column}`;
}

export function renderDiagnostic({ message, file, line, column, excerpt, marker, notes, isWarning }: Diagnostic): string {
  const kind = isWarning ? "warning" : "error";
  const gutter = String(line).padStart(5);
  const head = line === 0
    ? [`${file}: ${kind}: ${message}`]
    : [`${file}:${line}:${column}: ${kind}: ${message}`, `${gutter} | ${excerpt}`, `${" ".repeat(gutter.length)} | ${marker}`];
  return [...head, ...notes.map((note) => `  ${note}`)].join("\n");
}

/** Ends the parsing of the current statement or member. */
export class SyntaxFault {
  readonly span: Span;
  readonly message: string;
  readonly notes: string[];
  /** Nothing after it can be trusted, so parsing stops. */
  readonly fatal: boolean;

  constructor(span: Span, message: string, help?: string, fatal = false) {
    this.span = span;
    this.message = message;
    this.notes = help === undefined ? [] : [`help: ${help}`];
    this.fatal = fatal;
  }
}
