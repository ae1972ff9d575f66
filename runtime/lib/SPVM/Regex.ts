// Offsets are in bytes throughout. A search leaves its result in `slots`, which the calls that follow it read.
import { fail, type Instance, type ObjectArray, objectArrayOf, Str, STRING_ARRAY } from "#runtime";
import { quoted, rangeLength, textOf } from "../support/checks";
import { compileProgram, type Program } from "../support/regex-program";
import { search, slots } from "../support/regex-search";
import { decodeCodePoint, encodedLength } from "../support/utf8";

interface Regex extends Instance {
  pointer: Program;
}

/** The cache starts afresh at this many steps, so that patterns made from data cannot fill the memory. */
const MOST_CACHED_STEPS = 100_000;

/** By flags, then by pattern. */
const programs = new Map<string, Map<string, Program>>();
let cachedSteps = 0;

function compileAndCache(pattern: string, flags: string): Program {
  const modes = flags.replaceAll("g", "");
  if (!/^[imsU]*(?:-[imsU]+)?$/.test(modes)) fail(`cannot use the flags ${quoted(flags)}: a pattern takes i, m, s and U`);
  const program = compileProgram(pattern, modes);
  cachedSteps += program.steps.length;
  if (cachedSteps > MOST_CACHED_STEPS) {
    programs.clear();
    cachedSteps = program.steps.length;
  }
  programs.set(flags, (programs.get(flags) ?? new Map<string, Program>()).set(pattern, program));
  return program;
}

export function _compile(regex: Regex, pattern: Str | null, flags: Str | null): number {
  const patternText = textOf(pattern, "$pattern");
  const flagsText = flags === null ? "" : flags.toText();
  regex.pointer = programs.get(flagsText)?.get(patternText) ?? compileAndCache(patternText, flagsText);
  return flagsText !== "" && flagsText.includes("g") ? 1 : 0;
}

export function _range_end(string: Str | null, offset: number, length: number): number {
  if (string === null) return fail("$string must not be undef");
  return offset + rangeLength(offset, length, string.length, "$string");
}

export function _search(regex: Regex, string: Str, from: number, begin: number, end: number): number {
  return search(regex.pointer, string.text ?? string.toText(), from, begin, end) ? slots[0] : -1;
}

export function _match_end(): number {
  return slots[1];
}

/** Adds the text of each group to `strings`. A group that took no part is empty. */
function pushCaptures(strings: Str[], program: Program, text: string): Str[] {
  for (let i = 2; i < program.slots; i += 2) strings.push(new Str(slots[i] < 0 ? "" : text.slice(slots[i], slots[i + 1])));
  return strings;
}

export function _captures(regex: Regex, string: Str): ObjectArray<Str> {
  return objectArrayOf(STRING_ARRAY, pushCaptures([], regex.pointer, string.toText()));
}

function nextCharacter(text: string, offset: number): number {
  return offset + (offset < text.length ? encodedLength(decodeCodePoint(text, offset)) : 1);
}

export function _next_character(string: Str, offset: number): number {
  return nextCharacter(string.toText(), offset);
}

export function _join(head: Str, string: Str, start: number, end: number): Str {
  return new Str(head.toText() + string.toText().slice(start, end));
}

export function _overwrite(string: Str, contents: Str): void {
  string.setText(contents.toText());
}

export function split({ pointer: program }: Regex, string: Str | null, limit: number): ObjectArray<Str> {
  const text = textOf(string, "$string");
  const parts: Str[] = [];
  let start = 0;
  for (let from = 0, left = limit - 1; left !== 0 && from < text.length && search(program, text, from, 0, text.length); ) {
    // An empty separator makes no empty part.
    if (slots[1] === start) {
      from = nextCharacter(text, start);
      continue;
    }
    if (slots[0] === text.length) break;
    parts.push(new Str(text.slice(start, slots[0])));
    pushCaptures(parts, program, text);
    from = start = slots[1];
    left--;
  }
  parts.push(new Str(text.slice(start)));
  if (limit === 0) while (parts.length > 0 && parts[parts.length - 1].length === 0) parts.pop();
  return objectArrayOf(STRING_ARRAY, parts);
}
