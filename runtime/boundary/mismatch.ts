// A JavaScript value that does not fit its SPVM type, and the words for it.
import { bindingOf } from "./ownership";

const MOST_SHOWN_CHARACTERS = 40;

export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === "string") {
    return `the string ${JSON.stringify(value.slice(0, MOST_SHOWN_CHARACTERS))}${value.length > MOST_SHOWN_CHARACTERS ? "..." : ""}`;
  }
  if (typeof value !== "object" && typeof value !== "function") return `the ${typeof value} ${String(value)}`;
  const binding = bindingOf(value);
  if (binding) return binding.describe();
  const name = typeof value === "function" ? "function" : String(Object.getPrototypeOf(value)?.constructor?.name || "Object");
  return name === "Object" ? "a plain object" : `${/^[AEIO]/.test(name) ? "an" : "a"} ${name}`;
}

/** Thrown inside a conversion. Whoever knows the method and the argument turns it into an error. */
export class Mismatch {
  /** The way from the whole value to the part that does not fit, such as `[2].re`. */
  path = "";
  private readonly found: string;
  private readonly rule: string | undefined;

  constructor(found: unknown, rule?: string) {
    this.found = describeValue(found);
    this.rule = rule;
  }

  /** What follows "but". `name` is what to call the whole value. */
  explain(name: string): string {
    return `${this.path === "" ? "it" : name + this.path} is ${this.found}${this.rule === undefined ? "" : `; ${this.rule}`}`;
  }
}

/** Notes that a failed conversion was of one part of a value. */
export function within(step: string, thrown: unknown): unknown {
  if (thrown instanceof Mismatch) thrown.path = step + thrown.path;
  return thrown;
}

/** Turns a Mismatch into the error for it. */
export function toTypeError(thrown: unknown, subject: string, typeName: string, name: string): unknown {
  return thrown instanceof Mismatch ? new TypeError(`${subject} must be ${typeName}, but ${thrown.explain(name)}`) : thrown;
}
