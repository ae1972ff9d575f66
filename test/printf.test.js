// Number formatting against the C library's printf, digit for digit.
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runScript } from "./support/spvm.js";

const SAMPLES = { seed: 20261220, numRuns: 1500 };

function bitsOf(value) {
  return new BigUint64Array(Float64Array.of(value).buffer)[0];
}

/** The exact value, which printf reads without rounding. */
function hexFloat(value) {
  const bits = bitsOf(value);
  const sign = bits >> 63n ? "-" : "";
  if (!Number.isFinite(value)) return `${sign}inf`;
  const biased = Number((bits >> 52n) & 0x7ffn);
  const fraction = (bits & (2n ** 52n - 1n)).toString(16).padStart(13, "0");
  return `${sign}0x${biased === 0 ? 0 : 1}.${fraction}p${Math.max(biased, 1) - 1023}`;
}

/** One line for each `[format, argument]`. */
function printf(rows) {
  const format = rows.map(([conversion]) => `[${conversion}]\n`).join("");
  const options = { encoding: "utf8", env: { ...process.env, LC_ALL: "C" }, maxBuffer: 2 ** 26 };
  return execFileSync("printf", [format, ...rows.map(([, argument]) => argument)], options).split("\n");
}

/** Prints `expression` for each row, in which `$format` and `$value` are the row's two strings. */
async function formatInSpvm(expression, rows) {
  const { stdout, stderr } = await runScript(`
    my $cells = Fn->split("|", "${rows.flat().join("|")}");
    for (my $i = 0; $i < @$cells; $i += 2) {
      my $format = $cells->[$i];
      my $value = $cells->[$i + 1];
      say "[" . (${expression}) . "]";
    }`);
  expect(stderr).toBe("");
  return stdout.split("\n");
}

async function mismatches(expression, rows, cRows = rows) {
  const expected = printf(cRows);
  const actual = await formatInSpvm(expression, rows);
  return rows.map((row, i) => ({ row, expected: expected[i], actual: actual[i] })).filter((line) => line.expected !== line.actual);
}

const doubles = fc.oneof(
  fc.double({ noNaN: true }),
  // Decimal fractions lie just beside a tie, and binary fractions right on one.
  fc.tuple(fc.integer(), fc.nat(12)).map(([digits, places]) => digits / 10 ** places),
  fc.tuple(fc.integer({ min: -99999, max: 99999 }), fc.nat(10)).map(([digits, places]) => digits / 2 ** places),
  fc.tuple(fc.constantFrom(5, 15, 25, 95, 999995, 9999995, 1000005), fc.integer({ min: -12, max: 15 })).map(([digits, power]) => Number(`${digits}e${power}`)),
);

function formats(...conversions) {
  const optional = (arbitrary) => fc.option(arbitrary, { nil: "", freq: 3 });
  const precision = fc.oneof({ arbitrary: fc.nat(18), weight: 9 }, fc.nat(130)).map((digits) => `.${digits}`);
  const flags = fc.subarray(["-", "+", " ", "0"]).map((chosen) => chosen.join(""));
  return fc.tuple(flags, optional(fc.integer({ min: 1, max: 30 })), optional(precision), fc.constantFrom(...conversions)).map((parts) => `%${parts.join("")}`);
}

test("sprintf writes doubles as printf does", async () => {
  const rows = fc.sample(fc.tuple(formats("f", "e", "g"), doubles.map(hexFloat)), SAMPLES);
  expect(await mismatches("Fn->sprintf($format, (double)$value)", rows)).toEqual([]);
});

test("a double or a float becomes the string that %g gives", async () => {
  const values = fc.sample(doubles, SAMPLES);
  expect(await mismatches("(string)(double)$value", values.map((value) => ["%g", hexFloat(value)]))).toEqual([]);
  expect(await mismatches("(string)(float)$value", values.map((value) => ["%g", hexFloat(Math.fround(value))]))).toEqual([]);
});

test.each([["int", 32, ""], ["long", 64, "l"]])("sprintf writes each %s as printf does", async (type, bits, size) => {
  const integers = fc.oneof(fc.bigInt(-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n), fc.bigInt(-9n, 9n));
  const samples = fc.sample(fc.tuple(formats(...["d", "u", "x", "X", "o"].map((letter) => size + letter)), integers), SAMPLES);
  const rows = samples.map(([format, value]) => [format, String(value)]);
  // The command takes every integer as 64 bits wide.
  const cRows = samples.map(([format, value]) => [format.replace("l", ""), String(format.endsWith("d") ? value : BigInt.asUintN(bits, value))]);
  expect(await mismatches(`Fn->sprintf($format, (${type})$value)`, rows, cRows)).toEqual([]);
});
