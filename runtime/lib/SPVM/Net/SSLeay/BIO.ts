import { fail, type Str } from "#runtime";
import { cString, libc, type Pointer } from "../../../os/libc";
import { defined, rangeLength, textOf } from "../../../support/checks";
import { type Address, ERROR_CLASS, hasErrors, openssl, refused, succeeded } from "../../../support/openssl/calls";
import { at, BIO, type Wrapper } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const memoryMethod = libc<Pointer>("void *BIO_s_mem()");
const newBio = openssl<Address>("void *BIO_new(void *)");
const openFile = openssl<Address>("void *BIO_new_file(void *, void *)");
const readBio = openssl("int BIO_read(void *, void *, int)");
const writeBio = openssl("int BIO_write(void *, void *, int)");

const create = (): Wrapper => BIO.own(newBio(memoryMethod()));
export { create as new };

export function new_file(name: Str | null, mode: Str | null): Wrapper {
  const path = textOf(name, "$filename");
  return BIO.own(openFile(cString(path, "$filename"), cString(textOf(mode, "$mode"), "$mode")), `open ${JSON.stringify(path)}`);
}

export function read(self: Wrapper, data: Str | null, length: number): number {
  const bytes = defined(data, "$data").writeBytes();
  const wanted = rangeLength(0, length, bytes.length, "$data");
  const count = wanted === 0 ? 0 : readBio(at(self), bytes, wanted);
  if (count >= 0) return count;
  return hasErrors() ? refused("read from a BIO") : fail("cannot read from a BIO that is empty", ERROR_CLASS);
}

export function write(self: Wrapper, data: Str | null, length: number): number {
  const bytes = defined(data, "$data").readBytes();
  const count = rangeLength(0, length, bytes.length, "$data");
  return count === 0 ? 0 : succeeded(writeBio(at(self), bytes, count), "write to a BIO");
}
