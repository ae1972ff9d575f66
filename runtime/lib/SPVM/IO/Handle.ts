import type { Str } from "#runtime";
import { defined, rangeLength } from "../../support/checks";

export function length_or_rest(string: Str | null, length: number, offset: number): number {
  return rangeLength(offset, length, defined(string, "$string").length, "$string");
}
