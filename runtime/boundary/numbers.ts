// Numbers, multi-numeric values and references between JavaScript and SPVM.
import { floatResults, intResults, longResults } from "../numbers";
import type { BasicType, Numeric, Ref } from "../types";
import type { NumericName } from "../unit";
import { Mismatch, within } from "./mismatch";

const BITS = { byte: 8, short: 16, int: 32 };

function toLong(value: unknown): bigint {
  if (typeof value === "bigint" && BigInt.asIntN(64, value) === value) return value;
  if (Number.isSafeInteger(value) || typeof value === "boolean") return BigInt(value as number);
  const rules: Record<string, string> = { bigint: "a long is from -(2n ** 63n) to 2n ** 63n - 1n", number: "pass a bigint or a safe integer" };
  throw new Mismatch(value, rules[typeof value]);
}

export function toNumber(value: unknown, type: NumericName): Numeric {
  if (type === "long") return toLong(value);
  const isFloating = type === "float" || type === "double";
  if (typeof value !== "number") {
    // SPVM's truth values are integers.
    if (typeof value === "boolean" && !isFloating) return Number(value);
    throw new Mismatch(value);
  }
  if (isFloating) return type === "float" ? Math.fround(value) : value;
  const spare = 32 - BITS[type];
  if ((value << spare) >> spare === value) return value | 0;
  const limit = 2 ** (BITS[type] - 1);
  throw new Mismatch(value, `${type === "int" ? "an" : "a"} ${type} is a whole number from ${-limit} to ${limit - 1}`);
}

/** Stores a number, or each field of a multi-numeric value, from `start` on. */
export function writeNumbers(value: unknown, type: BasicType, numbers: Ref<Numeric>, start: number): void {
  const numeric = type.numeric as NumericName;
  if (type.category !== "mulnum") {
    numbers[start] = toNumber(value, numeric);
    return;
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new Mismatch(value, `pass { ${type.fields.map(({ name }) => name).join(", ")} }`);
  }
  for (const [index, { name }] of type.fields.entries()) {
    try {
      numbers[start + index] = toNumber((value as Record<string, unknown>)[name], numeric);
    } catch (thrown) {
      throw within(`.${name}`, thrown);
    }
  }
}

export function readNumbers(type: BasicType, numbers: Readonly<Ref<Numeric>>, start: number): unknown {
  if (type.category !== "mulnum") return numbers[start];
  const value: Record<string, Numeric> = {};
  for (const [index, { name }] of type.fields.entries()) value[name] = numbers[start + index];
  return value;
}

/** Where a method leaves a multi-numeric result. */
export function resultsOf({ numeric }: BasicType): Ref<Numeric> {
  return numeric === "long" ? longResults : numeric === "float" || numeric === "double" ? floatResults : intResults;
}

/** A reference, as JavaScript has it. */
export interface Reference {
  value: unknown;
}

/** A variable that starts with the value of `reference`. */
export function toRef(reference: unknown, type: BasicType): Ref<Numeric> {
  if (typeof reference !== "object" || !("value" in (reference as object))) throw new Mismatch(reference, "pass a reference as { value }");
  const ref: Ref<Numeric> = type.numeric === "long" ? new BigInt64Array(type.width) : [];
  try {
    writeNumbers((reference as Reference).value, type, ref, 0);
  } catch (thrown) {
    throw within(".value", thrown);
  }
  return ref;
}
