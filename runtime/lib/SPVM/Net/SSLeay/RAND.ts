import type { Str } from "#runtime";
import { cString } from "../../../os/libc";
import { textOf } from "../../../support/checks";
import { openssl, prefixOf, refused } from "../../../support/openssl/calls";

const addSeed = openssl<void>("void RAND_seed(void *, int)");
const loadFile = openssl("int RAND_load_file(void *, long)");

export const poll = openssl("int RAND_poll()");

export function seed(buffer: Str | null, length: number): void {
  const bytes = Buffer.from(prefixOf(buffer, length, "$buf"), "latin1");
  if (bytes.length > 0) addSeed(bytes, bytes.length);
}

export function load_file(name: Str | null, mostBytes: bigint): number {
  const path = textOf(name, "$filename");
  const count = loadFile(cString(path, "$filename"), mostBytes);
  return count >= 0 ? count : refused(`read a seed from ${JSON.stringify(path)}`);
}
