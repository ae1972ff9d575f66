// Joining text costs by the piece, not by the byte. So a place that often puts an int between two literals, as in "id=$id;",
// gets tables in which the literals and the digits are one piece already.
import { formatInt } from "./number-format";

export type IntJoiner = (start: string, value: number) => string;

const CALLS_BEFORE_TABLES = 2000;
/** Each takes some 150 KB. */
let tablesLeft = 64;

function tableOf(before: string, digits: (value: number) => string | number, after: string): string[] {
  const table: string[] = [];
  // `join` makes one flat string, where `+` would keep the pieces.
  for (let value = 0; value < 1000; value++) table.push([before, digits(value), after].join(""));
  return table;
}

/** A function that gives `start + before + formatInt(value) + after`. */
export function intJoiner(before: string, after: string): IntJoiner {
  const tables = { calls: 0, small: [] as string[], heads: [] as string[], negativeHeads: [] as string[], tails: [] as string[] };

  function joinPlainly(start: string, value: number): string {
    if (tables.calls < CALLS_BEFORE_TABLES && ++tables.calls === CALLS_BEFORE_TABLES && tablesLeft-- > 0) {
      tables.small = tableOf(before, String, after);
      tables.heads = tableOf(before, String, "");
      tables.negativeHeads = tableOf(`${before}-`, String, "");
      tables.tails = tableOf("", (triple) => String(triple).padStart(3, "0"), after);
    }
    return start + before + formatInt(value) + after;
  }

  return (start, value) => {
    if (value >>> 0 < tables.small.length) return start + tables.small[value];
    const size = Math.abs(value);
    const thousands = (size / 1000) | 0;
    if (thousands === 0 || thousands >= tables.heads.length) return joinPlainly(start, value);
    return start + (value < 0 ? tables.negativeHeads : tables.heads)[thousands] + tables.tails[size - thousands * 1000];
  };
}
