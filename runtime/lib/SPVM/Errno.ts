import { Str } from "#runtime";
import { errno as current, errorText } from "../os/errors";
import { notNegative } from "../support/checks";

export { constantMethod as nativeNamed } from "../os/platform";

export function errno(): number {
  return current.value;
}

export function set_errno(number: number): void {
  current.value = number;
}

export function strerror(number: number, length: number): Str {
  notNegative(length, "$length");
  return new Str(errorText(number));
}
