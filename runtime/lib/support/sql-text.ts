// The little that the driver must know about SQL text, following SQLite's tokenizer.
import { encodeUtf8 } from "#runtime";
import { quoted } from "./checks";
import { failWithState } from "./sqlite-binding";

export interface Outline {
  /** The statement without a final semicolon or comment. */
  sql: string;
  kind: "query" | "change" | "other";
  /** It joins queries with UNION, INTERSECT or EXCEPT, outside any parentheses. */
  isCompound: boolean;
  /** `sql` cut at its placeholders. */
  pieces: string[];
  /** For each placeholder, the index of its bind value. */
  valueIndexes: number[];
  valueCount: number;
}

const TOKEN = /--[^\n]*|\/\*[^]*?(?:\*\/|$)|'[^']*'?|"[^"]*"?|`[^`]*`?|\[[^\]]*\]?|\?\d*|[:@]?[\w$\u0080-\uffff]+|[^ \t\n\f\r]/g;

function endOf(token: RegExpExecArray): number {
  return token.index + token[0].length;
}

/** How many tokens the first statement has. A trigger goes on until "; END". */
function statementLength(words: string[]): number {
  const isTrigger = /^(EXPLAIN (QUERY PLAN )?)?CREATE (TEMP |TEMPORARY )?TRIGGER /.test(words.slice(0, 7).join(" "));
  const end = words.findIndex((word, i) => word === ";" && (!isTrigger || (words[i - 1] === "END" && words[i - 2] === ";")));
  return end < 0 ? words.length : end;
}

function outsideParentheses(words: string[]): string[] {
  let depth = 0;
  return words.filter((word) => (depth += Number(word === "(") - Number(word === ")")) === 0);
}

function kindOf(outer: string[]): Outline["kind"] {
  for (const word of outer[0] === "WITH" ? outer : outer.slice(0, 1)) {
    if (/^(SELECT|VALUES)$/.test(word)) return "query";
    if (/^(INSERT|REPLACE|UPDATE|DELETE)$/.test(word)) return "change";
  }
  return "other";
}

export function outlineOf(text: string): Outline {
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => !token.startsWith("--") && !token.startsWith("/*"));
  const words = tokens.map(([token]) => token.toUpperCase());
  const length = statementLength(words);
  if (length === 0) failWithState("42000", `there is no SQL statement in ${quoted(encodeUtf8(text))}`);
  // SQLite would ignore it without a word.
  const extra = tokens.slice(length).find(([token]) => token !== ";");
  if (extra) failWithState("42000", `prepare takes one statement, but another starts at ${quoted(encodeUtf8(text.slice(extra.index)))}`);

  const sql = text.slice(0, endOf(tokens[length - 1]));
  const outer = outsideParentheses(words);
  const isCompound = outer.some((word) => /^(UNION|INTERSECT|EXCEPT)$/.test(word));
  const outline: Outline = { sql, kind: kindOf(outer), isCompound, pieces: [], valueIndexes: [], valueCount: 0 };
  const named = new Map<string, number>();
  let start = 0;
  for (const token of tokens) {
    const [name] = token;
    if (!/^(\?|[:@$].)/.test(name)) continue;
    const index = /^\?\d/.test(name) ? Number(name.slice(1)) - 1 : (named.get(name) ?? outline.valueCount);
    if (name !== "?") named.set(name, index);
    outline.valueIndexes.push(index);
    outline.valueCount = Math.max(outline.valueCount, index + 1);
    outline.pieces.push(sql.slice(start, token.index));
    start = endOf(token);
  }
  outline.pieces.push(sql.slice(start));
  return outline;
}

/** The first pattern that a declared type matches gives its ODBC code. Their order follows SQLite's rules for affinity. */
const TYPE_CODES: [RegExp, number][] = [
  [/^$/, 0], [/BIGINT/, -5], [/INT/, 4], [/CHAR|CLOB|TEXT/, 12], [/BLOB/, -3], [/REAL|FLOA|DOUB/, 8],
  [/DATETIME|TIMESTAMP/, 93], [/DATE/, 91], [/TIME/, 92], [/DEC/, 3],
];
const NUMERIC = 2;

export interface DeclaredType {
  code: number;
  name: string;
  size: number | null;
  scale: number | null;
}

/** Takes apart a type such as "DECIMAL(10, 2)". */
export function declaredType(declaration: string | null): DeclaredType {
  const [name, numbers = ""] = (declaration ?? "").split("(");
  const [size = null, scale = null] = numbers.match(/\d+/g)?.map(Number) ?? [];
  return { code: TYPE_CODES.find(([pattern]) => pattern.test(name.toUpperCase()))?.[1] ?? NUMERIC, name: name.trim(), size, scale };
}
