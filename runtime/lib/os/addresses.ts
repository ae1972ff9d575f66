// Socket addresses as natives see them.
import { fail, type Instance } from "#runtime";
import { defined } from "../support/checks";
import type { Struct } from "./structs";

/** A Sys::Socket::Sockaddr. Whatever its class, its bytes have room for an address of any family. */
export interface Sockaddr extends Instance {
  pointer: { bytes: Int8Array; struct: Struct };
}

/** The bytes of an address, for C to read or write `length` of. */
export function addressBytes(address: Sockaddr | null, length: number): Int8Array {
  const { bytes } = defined(address, "the socket address").pointer;
  return length >= 0 && length <= bytes.length ? bytes : fail(`the length of a socket address must be from 0 to ${bytes.length}, but it is ${length}`);
}
