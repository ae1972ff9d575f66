// The few instructions that must run where JavaScript cannot. The platform's table has them.
import { checked, systemError } from "./errors";
import { libc, type Pointer } from "./libc";
import { C } from "./platform";

/** Code has this much to itself, and as much writable memory after it. It is a multiple of every page size. */
export const CODE_SPAN = 65536;

const mmap = libc<number | bigint>("intptr_t mmap(void *, size_t, int, int, int, long)");
const mprotect = libc("int mprotect(void *, size_t, int)");
export const memcpy = libc("void *memcpy(void *, const void *, size_t)");

/** Returns the address of the code. `action` is for the message of a failure. */
export function loadMachineCode(hex: string, action: string): Pointer {
  const code = Buffer.from(hex.replaceAll(" ", ""), "hex");
  const start = BigInt(mmap(null, 2 * CODE_SPAN, C.PROT_READ | C.PROT_WRITE, C.MAP_PRIVATE | C.MAP_ANONYMOUS, -1, 0));
  if (start === -1n) systemError(action);
  memcpy(start, code, code.length);
  checked(mprotect(start, CODE_SPAN, C.PROT_READ | C.PROT_EXEC), action);
  return start;
}
