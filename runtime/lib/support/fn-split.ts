// Fn's split, whole or part by part.
import { fail, initPrototype, OBJECT, type ObjectArray, objectArrayOf, Str, STRING_ARRAY } from "#runtime";
import { textOf } from "./checks";

/** A split in progress. Generated code holds it as an `object` and uses what is public, but no program can see it. */
class Parts {
  readonly text: string;
  private readonly mark: string;
  /** Counts down to the last part from a positive limit. */
  private left: number;
  start = 0;
  end: number;
  /** An empty part is dropped if it starts here or later and only separators follow. */
  private keptUntil: number;

  constructor(text: string, mark: string, limit: number) {
    this.text = text;
    this.mark = mark;
    this.left = limit;
    this.end = 0 - mark.length;
    this.keptUntil = limit === 0 ? 0 : text.length + 1;
  }

  /** Moves to the next part, and says whether there is one. */
  advance(): boolean {
    const { text, mark } = this;
    const start = (this.start = this.end + mark.length);
    if (start > text.length) return false;
    const found = --this.left === 0 ? -1 : text.indexOf(mark, start);
    this.end = found < 0 ? text.length : found;
    return this.end > start || start < this.keptUntil || this.isFollowedByText();
  }

  take(): string {
    return this.text.substring(this.start, this.end);
  }

  private isFollowedByText(): boolean {
    let at = this.start;
    while (this.text.startsWith(this.mark, at)) at += this.mark.length;
    this.keptUntil = at;
    return at < this.text.length;
  }
}

initPrototype(Parts.prototype, OBJECT);

export function split_lazily(separator: Str | null, string: Str | null, limit: number): Parts {
  const mark = textOf(separator, "$separator");
  const text = textOf(string, "$string");
  return mark.length === 0 ? fail("$separator must not be empty") : new Parts(text, mark, limit);
}

export function split(separator: Str | null, string: Str | null, limit: number): ObjectArray<Str> {
  const parts = split_lazily(separator, string, limit);
  const strings: Str[] = [];
  while (parts.advance()) strings[strings.length] = new Str(parts.take());
  return objectArrayOf(STRING_ARRAY, strings);
}
