// The checks of positions that every kind of list makes.
import { fail } from "#runtime";

export function checkInsertion(length: number, index: number): void {
  if (index >>> 0 > length) fail(`cannot insert at index ${index} in a list of length ${length}`);
}

export function checkRemoval(length: number, index: number): void {
  if (index >>> 0 >= length) fail(`cannot remove index ${index} from a list of length ${length}`);
}

export function checkRange(length: number, offset: number, count: number): void {
  if (offset < 0 || count < 0 || offset + count > length) {
    fail(`the range with offset ${offset} and length ${count} is not within a list of length ${length}`);
  }
}
