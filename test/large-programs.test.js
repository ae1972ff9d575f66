// Programs that are large in one way compile, and those past a limit are refused clearly.
import { test } from "vitest";
import { runScript } from "./support/spvm.js";

const repeat = (count, make, separator = "") => Array.from({ length: count }, (_, index) => make(index)).join(separator);
const nested = (depth, open, middle, close) => open.repeat(depth) + middle + close.repeat(depth);

test.concurrent.for([
  ["100,000 numbers in a literal", () => `my $a = [${repeat(100_000, String, ",")}]; say $a->[-1];`, "99999"],
  ["100,000 strings in a literal", () => `my $a = [${repeat(100_000, (i) => `"s${i}"`, ",")}]; say $a->[-1];`, "s99999"],
  ["20,000 expressions in a literal", () => `my $b = [1, 2]; my $a = [${repeat(20_000, (i) => `$b->[${i} % 2] + ${i}`, ",")}]; say $a->[-1];`, "20001"],
  ["3,000 elsif branches", () => `my $x = 2999; if ($x < 0) { } ${repeat(3000, (i) => `elsif ($x == ${i}) { say ${i}; }\n`)} else { say "none"; }`, "2999"],
  ["5,000 concatenated terms", () => `my $x = "a"; say length(${repeat(5000, (i) => ["$x", '"b"', "1"][i % 3], " . ")});`, "5000"],
  ["5,000 variables in a string", () => `my $x = 1; say length("${"$x ".repeat(5000)}");`, "10000"],
  ["5,000 terms of + and of &&", () => `my $x = 1; say ${repeat(5000, () => "$x", " + ")} . (${repeat(5000, () => "$x", " && ")});`, "50001"],
  ["250 nested parentheses", () => `say ${nested(250, "(", "1", ")")};`, "1"],
  ["250 nested loops", () => nested(250, "for my $x (@{[1]}) {", "say $x;", "}"), "1"],
  ["250 nested calls", () => `say ${nested(250, "Fn->abs(", "-1", ")")};`, "1"],
  ["long chains inside each other", () => `my $x = 1L; say ${nested(80, "$x + (", "$x", `)${" * $x".repeat(38)}`)};`, "81"],
])("%s", async ([, source, expected], { expect }) => {
  expect(await runScript(source())).toEqual({ status: 0, stdout: `${expected}\n`, stderr: "" });
});

test.concurrent.for([
  ["parentheses", () => `say ${nested(100_000, "(", "1", ")")};`, "nested more than 256 levels"],
  ["blocks", () => nested(260, "{ ", "say 1;", "}"), "nested more than 256 levels"],
  ["prefix operators", () => `say ${"!".repeat(100_000)}1;`, "nested more than 256 levels"],
  ["types", () => `my $x : ${"List of ".repeat(100_000)}Int;`, "nested more than 256 levels"],
  ["method calls", () => `say ${nested(100, "(", '"a"', `${"->to_string".repeat(100)})`)};`, "nested more than 256 levels"],
  ["variables", () => repeat(30_001, (i) => `my $v${i} = 0;\n`), "at most 30000 variables"],
])("too many %s", async ([, source, message], { expect }) => {
  const { status, stderr } = await runScript(source());
  expect([status, stderr.split("\n")[0]]).toEqual([255, expect.stringContaining(message)]);
  expect(stderr.length).toBeLessThan(4000);
});
