import { bytesToText, Str } from "#runtime";
import { defined, rangeLength } from "../../../support/checks";
import { openssl } from "../../../support/openssl/calls";

const MOST_BYTES = 256;

const describe = openssl<void>("void ERR_error_string_n(long, void *, size_t)");

export function error_string(code: bigint): Str {
  const bytes = new Uint8Array(MOST_BYTES);
  describe(code, bytes, bytes.length);
  return new Str(bytesToText(bytes, 0, bytes.indexOf(0)));
}

export function error_string_n(code: bigint, buffer: Str | null, length: number): void {
  const bytes = defined(buffer, "$buf").writeBytes();
  describe(code, bytes, rangeLength(0, length, bytes.length, "$buf"));
}
