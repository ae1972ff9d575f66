// Fn's methods that treat strings and numeric arrays as raw bytes.
import { copyNumbers, fail, NumberArray, type SpvmObject, Str, writeText } from "#runtime";
import { checkRange, defined } from "./checks";

/** Below this length, copying from text is cheaper than first giving the whole source its bytes. */
const SHORT_COPY = 256;

function bytesOf(object: SpvmObject | null, name: string): Int8Array {
  if (object instanceof Str) return object.readBytes();
  if (!(object instanceof NumberArray)) {
    return fail(`${name} must be a string or an array of numbers, but it is ${defined(object, name).type.name}`);
  }
  const view = object.view();
  return view instanceof Int8Array ? view : new Int8Array(view.buffer, view.byteOffset, view.byteLength);
}

export function memmove(dest: SpvmObject | null, destOffset: number, source: SpvmObject | null, sourceOffset: number, length: number): void {
  const to = dest instanceof Str ? dest.writeBytes() : bytesOf(dest, "$dest");
  checkRange(destOffset, length, to.length, "the bytes of $dest");
  if (source instanceof Str && source.text !== null && (length < SHORT_COPY || length === source.length)) {
    checkRange(sourceOffset, length, source.length, "the bytes of $source");
    writeText(to, destOffset, source.text.slice(sourceOffset, sourceOffset + length));
    return;
  }
  const from = bytesOf(source, "$source");
  checkRange(sourceOffset, length, from.length, "the bytes of $source");
  if (dest === source) to.copyWithin(destOffset, sourceOffset, sourceOffset + length);
  else copyNumbers(to, destOffset, from, sourceOffset, length);
}

export { memmove as memcpy };

export function memcmp(data1: SpvmObject | null, offset1: number, data2: SpvmObject | null, offset2: number, length: number): number {
  const left = bytesOf(data1, "$data1");
  const right = bytesOf(data2, "$data2");
  checkRange(offset1, length, left.length, "the bytes of $data1");
  checkRange(offset2, length, right.length, "the bytes of $data2");
  for (let i = 0; i < length; i++) {
    const difference = (left[offset1 + i] & 255) - (right[offset2 + i] & 255);
    if (difference !== 0) return difference;
  }
  return 0;
}

function checkWord(binary: Str | null, size: number, offset: number): Str {
  const string = defined(binary, "$binary");
  if (size <= 0) fail(`$size must be positive, but it is ${size}`);
  checkRange(offset, size, string.length, "$binary");
  return string;
}

export function change_endian(binary: Str | null, size: number, offset: number): void {
  const bytes = checkWord(binary, size, offset).writeBytes();
  for (let low = offset, high = offset + size - 1; low < high; low++, high--) {
    const byte = bytes[low];
    bytes[low] = bytes[high];
    bytes[high] = byte;
  }
}

// The runtime's layout of a long already requires a little-endian machine.
export function little_endian_to_system_endian(binary: Str | null, size: number, offset: number): void {
  checkWord(binary, size, offset);
}

export {
  change_endian as big_endian_to_system_endian,
  change_endian as system_endian_to_big_endian,
  little_endian_to_system_endian as system_endian_to_little_endian,
};
