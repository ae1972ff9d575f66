import { shownPath } from "./buffers";
import { systemError } from "./errors";
import { cString, koffi, libc } from "./libc";

const execv = libc("int execv(const void *, const void *)");

/** Replaces the program, or throws Error::System. The arguments are byte text, and start with the program's own name. */
export function execute(path: string, args: string[]): never {
  const strings = args.map((arg) => cString(arg, "an argument"));
  // The addresses come first, ended by a null one, so that one block keeps them and their strings alive.
  const tableBytes = 8 * (args.length + 1);
  const block = Buffer.concat([Buffer.alloc(tableBytes), ...strings]);
  let address = koffi().address(block) + BigInt(tableBytes);
  for (const [index, { length }] of strings.entries()) {
    block.writeBigUInt64LE(address, 8 * index);
    address += BigInt(length);
  }
  execv(cString(path, "the path"), block);
  return systemError(`run ${shownPath(path)}`);
}
