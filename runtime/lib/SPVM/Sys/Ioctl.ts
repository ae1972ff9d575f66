// Only the kernel knows how much a request reads and writes, so it gets a copy of the argument with room to spare.
import { fail, flushStdout, NumberArray, type SpvmObject } from "#runtime";
import { systemError } from "../../os/errors";
import { libc } from "../../os/libc";
import { C } from "../../os/platform";

export { windowsMethod as nativeNamed } from "../../os/windows";

const cIoctl = libc("int ioctl(int, unsigned int, void *)");
const mincore = libc("int mincore(uint64_t, size_t, void *)");
const getpagesize = libc("int getpagesize()");

/** More than a request's number can declare. */
const SPARE_BYTES = 16384;

/** The second byte of the requests for terminals and for any descriptor. None of their arguments holds an address. */
const TERMINAL_FAMILY = 0x54;

let spare: Uint8Array | undefined;

/** Some requests follow addresses in their argument, and would write wherever those point. */
function checkHoldsNoAddress(room: Uint8Array, length: number, request: number): void {
  const pageMask = ~BigInt(getpagesize() - 1);
  const address = new BigUint64Array(room.buffer, 0, Math.ceil(length / 8)).find((word) => mincore(word & pageMask, 1, new Uint8Array(1)) === 0);
  if (address !== undefined) fail(`the argument of the ioctl request ${request} holds ${address}, which is an address in this process`);
}

function bytesOf(argument: SpvmObject): Uint8Array {
  if (!(argument instanceof NumberArray)) return fail(`$request_arg_ref must be an array of numbers, but it is ${argument.type.name}`);
  const { buffer, byteOffset, byteLength } = argument.view();
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function ioctl(descriptor: number, request: number, argument: SpvmObject | null): number {
  flushStdout();
  const call = (room: Uint8Array | null): number => {
    const result = cIoctl(descriptor, request >>> 0, room);
    return result === -1 ? systemError(`make the ioctl request ${request} of descriptor ${descriptor}`) : result;
  };
  if (argument === null) return call(null);
  const bytes = bytesOf(argument);
  const tooShort = (): never => fail(`the ioctl request ${request} needs more than the ${bytes.length} bytes of its argument`);
  const isForInt = request === C.FIONBIO || request === C.FIONREAD;
  if (bytes.length < (isForInt ? 4 : (request >> 16) & (SPARE_BYTES - 1))) tooShort();
  const room = isForInt && bytes.length === 4 ? (spare ??= new Uint8Array(128)) : new Uint8Array(bytes.length + SPARE_BYTES);
  room.set(bytes);
  if (((request >> 8) & 255) !== TERMINAL_FAMILY) checkHoldsNoAddress(room, bytes.length, request);
  const result = call(room);
  if (!isForInt && room.subarray(bytes.length).some((byte) => byte !== 0)) tooShort();
  bytes.set(room.subarray(0, bytes.length));
  return result;
}
