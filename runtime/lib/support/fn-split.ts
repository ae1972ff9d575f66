// Fn's split, whole or part by part.
import { fail, initPrototype, OBJECT, type ObjectArray, objectArrayOf, Str, STRING_ARRAY } from "#runtime";
import { textOf } from "./checks";

/** What is left of a split. Generated code holds it as an `object`, but no program can see it. */
class Parts {
  readonly text: string;
  readonly mark: string;
  /** Counts down to the last part from a positive limit. */
  left: number;
  start = 0;
  /** An empty part is dropped if it starts here or later and only separators follow. */
  keptUntil: number;

  constructor(text: string, mark: string, limit: number) {
    this.text = text;
    this.mark = mark;
    this.left = limit;
    this.keptUntil = limit === 0 ? 0 : text.length + 1;
  }
}

initPrototype(Parts.prototype, OBJECT);

export function split_lazily(separator: Str | null, string: Str | null, limit: number): Parts {
  const mark = textOf(separator, "$separator");
  const text = textOf(string, "$string");
  return mark.length === 0 ? fail("$separator must not be empty") : new Parts(text, mark, limit);
}

function hasOnlyEmptyPartsFrom(parts: Parts, start: number): boolean {
  if (start < parts.keptUntil) return false;
  let at = start;
  while (parts.text.startsWith(parts.mark, at)) at += parts.mark.length;
  parts.keptUntil = at;
  return at === parts.text.length;
}

export function next_part(parts: Parts): Str | null {
  const { text, mark, start } = parts;
  if (start > text.length) return null;
  const found = --parts.left === 0 ? -1 : text.indexOf(mark, start);
  const end = found < 0 ? text.length : found;
  parts.start = end + mark.length;
  return end === start && hasOnlyEmptyPartsFrom(parts, start) ? null : new Str(text.substring(start, end));
}

export function split(separator: Str | null, string: Str | null, limit: number): ObjectArray<Str> {
  const parts = split_lazily(separator, string, limit);
  const strings: Str[] = [];
  for (let part = next_part(parts); part !== null; part = next_part(parts)) strings[strings.length] = part;
  return objectArrayOf(STRING_ARRAY, strings);
}
