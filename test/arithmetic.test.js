// Generated expressions, against a model that does integers in BigInt and rounds floats after each step.
import fc from "fast-check";
import { expect, test } from "vitest";
import { SEED, scaled, TIMEOUT } from "./support/rounds.js";
import { runScript } from "./support/spvm.js";

const ORDER = ["byte", "short", "int", "long", "float", "double"];
const BITS = { byte: 8, short: 16, int: 32, long: 64 };
const isInteger = (type) => type in BITS;
const wider = (a, b) => ORDER[Math.max(ORDER.indexOf(a), ORDER.indexOf(b), 2)];

class DivisionByZero extends Error {}

/** Rounds an integer to 24 bits, ties to even, without going through a double. */
function integerToFloat(value) {
  const magnitude = value < 0n ? -value : value;
  const shift = BigInt(Math.max(magnitude.toString(2).length - 24, 0));
  const kept = magnitude >> shift;
  const twiceRest = (magnitude - (kept << shift)) * 2n;
  const up = twiceRest > 1n << shift || (shift > 0n && twiceRest === 1n << shift && kept % 2n === 1n);
  return Number((up ? kept + 1n : kept) << shift) * (value < 0n ? -1 : 1);
}

function convert(value, from, to) {
  if (!isInteger(to)) return to === "double" ? Number(value) : isInteger(from) ? integerToFloat(value) : Math.fround(value);
  if (isInteger(from)) return BigInt.asIntN(BITS[to], value);
  const limit = 2n ** (to === "long" ? 63n : 31n);
  const whole = Number.isFinite(value) ? BigInt(Math.trunc(value)) : limit;
  return BigInt.asIntN(BITS[to], whole >= limit || whole < -limit ? -limit : whole);
}

const COMPARISONS = {
  "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, "==": (a, b) => a === b, "!=": (a, b) => a !== b,
  "<=>": (a, b) => (a > b ? 1 : a < b ? -1 : 0),
};
const ARITHMETIC = { "+": (a, b) => a + b, "-": (a, b) => a - b, "*": (a, b) => a * b, "/": (a, b) => a / b };
const INTEGER_ONLY = {
  "%": (a, b) => ((a % b) + b) % b, "&": (a, b) => a & b, "|": (a, b) => a | b, "^": (a, b) => a ^ b,
  div_u: (a, b, bits) => BigInt.asUintN(bits, a) / BigInt.asUintN(bits, b),
  mod_u: (a, b, bits) => BigInt.asUintN(bits, a) % BigInt.asUintN(bits, b),
};
const SHIFTS = { "<<": (a, n) => a << n, ">>": (a, n) => a >> n, ">>>": (a, n, bits) => BigInt.asUintN(bits, a) >> n };

/** A term is its source, its type, and a function that gives its value. */
function cast(term, type) {
  return { source: `(${type})(${term.source})`, type, value: () => convert(term.value(), term.type, type) };
}

const asInteger = (term) => (isInteger(term.type) ? term : cast(term, "long"));

function shift(operator, shifted, count) {
  const [left, right] = [asInteger(shifted), count.type === "int" ? count : cast(count, "int")];
  const type = wider(left.type, "int");
  const value = () => BigInt.asIntN(BITS[type], SHIFTS[operator](left.value(), right.value() & BigInt(BITS[type] - 1), BITS[type]));
  return { source: `(${left.source}) ${operator} (${right.source})`, type, value };
}

function binary(operator, a, b) {
  if (operator in SHIFTS) return shift(operator, a, b);
  let [left, right] = operator in INTEGER_ONLY ? [asInteger(a), asInteger(b)] : [a, b];
  const common = wider(left.type, right.type);
  const isUnsigned = operator.endsWith("_u");
  if (isUnsigned) [left, right] = [cast(left, common), cast(right, common)];
  const value = () => {
    const [x, y] = [convert(left.value(), left.type, common), convert(right.value(), right.type, common)];
    if (operator in COMPARISONS) return BigInt(COMPARISONS[operator](x, y));
    if (y === 0n && (isUnsigned || operator === "/" || operator === "%")) throw new DivisionByZero();
    return convert((ARITHMETIC[operator] ?? INTEGER_ONLY[operator])(x, y, BITS[common]), common, common);
  };
  return { source: `(${left.source}) ${operator}${isUnsigned ? common : ""} (${right.source})`, type: operator in COMPARISONS ? "int" : common, value };
}

function unary(operator, written) {
  const term = operator === "~" ? asInteger(written) : written;
  const type = wider(term.type, "int");
  return { source: `${operator}(${term.source})`, type, value: () => convert(operator === "~" ? ~term.value() : -term.value(), type, type) };
}

const VARIABLES = [
  ["byte", -128n], ["short", 32767n], ["int", -(2n ** 31n)], ["int", -1n], ["int", 37n], ["int", 123456789n], ["long", -(2n ** 63n)], ["long", -1n],
  ["long", 2n ** 63n - 1n], ["long", 9007199791611905n], ["long", 1000003n], ["float", Math.fround(0.1)], ["float", 16777216], ["double", -2.5],
  ["double", 4294967296.75], ["double", 1e300],
].map(([type, value], index) => ({ type, value, name: `$v${index}` }));

function literal(type, value) {
  return isInteger(type) ? `${value}${type === "long" ? "L" : ""}` : `${value.toExponential()}${type === "float" ? "f" : ""}`;
}

const leaf = fc.oneof(
  fc.constantFrom(...VARIABLES).map(({ name, type, value }) => ({ source: name, type, value: () => value })),
  fc.oneof(
    fc.integer({ min: -9, max: 70 }).map((value) => ["int", BigInt(value)]),
    fc.integer().map((value) => ["int", BigInt(value)]),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map((value) => ["long", value]),
    fc.integer({ min: -1e6, max: 1e6 }).map((value) => ["float", Math.fround(value / 37)]),
    fc.integer().map((value) => ["double", value / 1021]),
  ).map(([type, value]) => ({ source: literal(type, value), type, value: () => value })),
);

const OPERATORS = [COMPARISONS, ARITHMETIC, ARITHMETIC, INTEGER_ONLY, SHIFTS].flatMap(Object.keys);

function terms(depth) {
  if (depth === 0) return leaf;
  const inner = terms(depth - 1);
  return fc.oneof(
    { weight: 1, arbitrary: leaf },
    { weight: 6, arbitrary: fc.tuple(fc.constantFrom(...OPERATORS), inner, inner).map((parts) => binary(...parts)) },
    { weight: 2, arbitrary: fc.tuple(inner, fc.constantFrom(...ORDER)).map((parts) => cast(...parts)) },
    { weight: 1, arbitrary: fc.tuple(fc.constantFrom("-", "~"), inner).map((parts) => unary(...parts)) },
  );
}

/** Floating values are shown in 17 digits, which tell all doubles apart, and read back before they are compared. */
function expected(term) {
  try {
    return isInteger(term.type) ? String(term.value()) : term.value();
  } catch (error) {
    if (error instanceof DivisionByZero) return "division by zero";
    throw error;
  }
}

function shown(term, line) {
  return isInteger(term.type) || line === "division by zero" ? line : Number(line.replace("inf", "Infinity"));
}

test("expressions agree with the model, both before and after V8 optimises them", { timeout: TIMEOUT }, async () => {
  for (let round = 0; round < scaled(1); round++) {
    const samples = fc.sample(terms(4), { seed: SEED + round, numRuns: 1000, unbiased: true });
    const parameters = VARIABLES.map(({ name, type }) => `${name} : ${type}`).join(", ");
    const args = VARIABLES.map(({ type, value }) => literal(type, value)).join(", ");
    const methods = samples.map(({ source, type }, index) => `static method t${index} : ${type} (${parameters}) { return ${source}; }`);
    const calls = samples.map(({ type }, index) => {
      const call = `&t${index}(${args})`;
      const warmUp = index % 10 === 0 ? `for (my $i = 0; $i < 40000; $i++) { ${call}; }` : "";
      return `eval { ${warmUp} say ${isInteger(type) ? call : `Fn->sprintf("%.17g", (double)${call})`}; }; if ($@) { say $@; }`;
    });
    const { stdout, stderr } = await runScript(`class {\n${methods.join("\n")}\nstatic method main : void () {\n${calls.join("\n")}\n} }`);
    expect(stderr).toBe("");
    const lines = stdout.split("\n");
    for (const [index, term] of samples.entries()) expect(shown(term, lines[index]), term.source).toBe(expected(term));
  }
});
