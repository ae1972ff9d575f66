// Both ways of searching, against the matcher of re2js on random patterns and texts.
import fc from "fast-check";
import { RE2JS } from "re2js";
import { expect, test } from "vitest";
import { compileProgram } from "../runtime/lib/support/regex-program.ts";
import * as engine from "../runtime/lib/support/regex-search.ts";

// `\B` is left out: like RE2 and unlike re2js, the search finds it inside a character too.
const ATOMS = ["a", "b", "ab", "k", "é", "あ", "😀", " ", "\\n", ".", "[ab]", "[^a]", "\\w", "\\W", "\\s", "\\pL", "", "^", "$", "\\A", "\\z", "\\b"];
const REPEATS = ["*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,}?"];

const { pattern: patterns } = fc.letrec((tie) => ({
  pattern: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(...ATOMS),
    fc.array(tie("pattern"), { minLength: 2, maxLength: 3 }).map((parts) => parts.join("")),
    fc.tuple(tie("pattern"), tie("pattern")).map(([left, right]) => `(?:${left}|${right})`),
    fc.tuple(fc.constantFrom("", "?:"), tie("pattern"), fc.constantFrom("", ...REPEATS)).map(([kind, body, repeat]) => `(${kind}${body})${repeat}`),
  ),
}));
const characters = fc.array(fc.constantFrom("a", "a", "b", "A", "\u212a", "é", "É", "あ", "😀", " ", "\n"), { maxLength: 10 });
const byteText = (unicode) => Buffer.from(unicode).toString("latin1");

function expectedSlots(pattern, text, from) {
  const matcher = RE2JS.compile(pattern).matcher(Buffer.from(text, "latin1"));
  if (!matcher.find(from)) return null;
  return Array.from({ length: matcher.groupCount() + 1 }, (_, group) => [matcher.start(group), matcher.end(group)]).flat();
}

test.for(["search", "searchInLockstep"])("%s finds what re2js finds, within any window of a text", (name) => {
  const property = fc.property(patterns, fc.constantFrom("", "i", "m", "s", "U"), fc.array(characters, { minLength: 4, maxLength: 4 }), (pattern, flags, parts) => {
    const [before, skipped, searched, after] = parts.map((part) => byteText(part.join("")));
    const program = compileProgram(byteText(pattern), flags);
    const begin = before.length;
    const end = begin + skipped.length + searched.length;
    const found = engine[name](program, before + skipped + searched + after, begin + skipped.length, begin, end);
    const slots = found ? Array.from(engine.slots.subarray(0, program.slots), (at) => (at < 0 ? at : at - begin)) : null;
    expect(slots).toEqual(expectedSlots(flags ? `(?${flags})${pattern}` : pattern, skipped + searched, skipped.length));
  });
  fc.assert(property, { seed: 20261220, numRuns: Number(process.env.RUNS ?? 2000) });
});
