// Mutates our own programs. Whatever the compiler is given, it reports errors or makes JavaScript that parses.
import fs from "node:fs";
import path from "node:path";
import { parse } from "acorn";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "./support/compile.js";
import { SEED, scaled, TIMEOUT } from "./support/rounds.js";
import { programsIn } from "./support/spvm.js";

const TOKEN = /\s*(?:#.*|\$?\w+(?:::\w+)*|"(?:[^"\\\n]|\\.)*"|->|=>|[^\s])/g;

const programs = ["cases/language", "cases/lifetime", "cases/reject", "programs/language", "programs/errors", "programs/lifetime"]
  .flatMap(programsIn)
  .map(({ file }) => ({ tokens: fs.readFileSync(file, "latin1").match(TOKEN), directories: [path.join(path.dirname(file), "lib/SPVM")] }));

const kindOf = (token) => (/^\s*\$\w/.test(token) ? "variable" : /^\s*[\d"]/.test(token) ? "literal" : /^\s*\w/.test(token) ? "word" : "symbol");

const STRANGERS = [
  ..."undef object string long byte mutable void element of my new method static native return last next break die eval weaken exists delete".split(" "),
  ..."{ } ( ) [ ] ; , : . \\ @ $ $@ & * | ? // ... ' \" q' <<'X'; 1L 0.5f 0x -1 \0 \xff \n=pod \n#line __END__".split(" "),
];

/** Swapping a token for one of its kind often keeps the syntax, so the checker and the emitter are reached too. */
function mutate(tokens, { action, at, from }) {
  const index = at % tokens.length;
  const alike = tokens.filter((token) => kindOf(token) === kindOf(tokens[index]));
  const source = from % tokens.length;
  switch (action) {
    case "alike":
      return tokens.with(index, ` ${alike[from % alike.length]}`);
    case "stranger":
      return tokens.with(index, ` ${STRANGERS[from % STRANGERS.length]}`);
    case "delete":
      return tokens.toSpliced(index, 1 + (from % 3), " ");
    case "copy":
      return tokens.toSpliced(index, 0, ...tokens.slice(source, source + 1 + (at % 9)));
    default:
      return tokens.slice(0, index + 1);
  }
}

const mutation = fc.record({
  action: fc.constantFrom("alike", "alike", "alike", "alike", "alike", "stranger", "stranger", "delete", "copy", "cut"),
  at: fc.nat(),
  from: fc.nat(),
});

test("a mutated program gives diagnostics or valid JavaScript", { timeout: TIMEOUT }, () => {
  const seen = { compiled: 0, refused: 0 };
  const property = fc.property(fc.constantFrom(...programs), fc.array(mutation, { minLength: 1, maxLength: 2 }), fc.context(), (program, mutations, log) => {
    const source = mutations.reduce(mutate, program.tokens).join("");
    log.log(source);
    const { unit, diagnostics } = compile(source, { directories: program.directories });
    if (unit) parse(unit.code, { ecmaVersion: 2022 });
    seen[unit ? "compiled" : "refused"]++;
    return unit !== undefined || diagnostics.length > 0;
  });
  fc.assert(property, { seed: SEED, numRuns: scaled(1200), unbiased: true, endOnFailure: true, includeErrorInReport: true });
  expect(seen.compiled).toBeGreaterThan(scaled(40));
  expect(seen.refused).toBeGreaterThan(scaled(400));
});

test.for(["cases", "programs"].flatMap(programsIn).filter((_, index) => index % 3 === 0))("acorn parses what $name compiles to", ({ file }) => {
  const source = fs.readFileSync(file, "latin1");
  const { unit } = compile(source, { directories: [path.join(path.dirname(file), "lib/SPVM")] });
  expect(unit ? parse(unit.code, { ecmaVersion: 2022 }).type : "refused").toBe(/# (?:<- error|expect error)/.test(source) ? "refused" : "Program");
});
