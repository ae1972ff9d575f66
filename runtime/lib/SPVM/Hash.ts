import {
  compareText, fail, FLAG_BITS, OBJECT_ARRAY, type ObjectArray, objectArrayOf, OWN_FLAGS, READ_ONLY, retain, type SpvmObject, Str, STRING_ARRAY,
} from "#runtime";
import { type Entry, find, type Hash, index, reindex, unindex } from "../support/hash-index";

export { find as _find_part, startIndex as _start_index } from "../support/hash-index";

/** The most entries that V8 lets a Map hold. */
const MOST_KEYS = 2 ** 24;

function entriesOf(hash: Hash): Entry[] {
  const entries = hash.$entries.elements();
  return (entries.length === hash.$count ? entries : entries.filter((entry) => entry !== null)) as Entry[];
}

function hint(key: Str, entry: Entry): void {
  key.flags = (key.flags & OWN_FLAGS) | ((entry.$position + 1) << FLAG_BITS);
}

/** A key remembers where it was found, and so is found at once there again, or in another hash that has the same keys. */
export function _find(hash: Hash, key: Str | null): Entry | null {
  if (key === null) return fail("the key of a hash must not be undef");
  const { data, length } = hash.$entries;
  const position = (key.flags >> FLAG_BITS) - 1;
  return position >= 0 && position < length && data[position]?.$key.text === key.text ? data[position] : findAndHint(hash, key);
}

function findAndHint(hash: Hash, key: Str): Entry | null {
  const entry = find(hash, key.text ?? key.toText(), 0, key.length);
  if (entry !== null) hint(key, entry);
  return entry;
}

// A key is often set just after it has been read.

export function _find_text_again(hash: Hash, text: string): Entry | null {
  const { data, length } = hash.$entries;
  const position = hash.lastFound;
  return position < length && data[position]?.$key.text === text ? data[position] : find(hash, text, 0, text.length);
}

export function _find_part_again(hash: Hash, text: string, start: number, length: number, found: Entry | null): Entry | null {
  return found !== null && hash.$entries.data[found.$position] === found ? found : find(hash, text, start, length);
}

export function _kept_key(key: Str): Str {
  return key.flags & READ_ONLY ? key : new Str(key.toText(), READ_ONLY);
}

export function _append(hash: Hash, entry: Entry): void {
  if (hash.$count === MOST_KEYS) fail(`a hash cannot hold more than ${MOST_KEYS} keys`);
  const entries = hash.$entries;
  entry.$position = entries.length;
  entries.data[entries.length++] = retain(entry);
  hash.$count++;
  index(hash, entry);
}

/** Called once the entry has left a gap in `entries`. Gaps are closed when they outnumber the keys. */
export function _forget(hash: Hash, entry: Entry): void {
  unindex(hash, entry);
  const entries = hash.$entries;
  if (--hash.$count * 2 + 4 >= entries.length) return;
  let position = 0;
  for (const kept of entriesOf(hash)) entries.data[(kept.$position = position++)] = kept;
  entries.data.length = entries.length = position;
  reindex(hash);
}

export function keys(hash: Hash): ObjectArray<Str> {
  const strings: Str[] = [];
  for (const entry of entriesOf(hash)) {
    hint(entry.$key, entry);
    strings.push(entry.$key);
  }
  return objectArrayOf(STRING_ARRAY, strings);
}

export function values(hash: Hash): ObjectArray {
  return objectArrayOf(OBJECT_ARRAY, entriesOf(hash).map((entry) => entry.$value));
}

export function to_array(hash: Hash, order: number): ObjectArray {
  const entries = entriesOf(hash);
  if (order !== 0) entries.sort((a, b) => order * compareText(a.$key.text, b.$key.text));
  const pairs: (SpvmObject | null)[] = [];
  for (const entry of entries) pairs.push(entry.$key, entry.$value);
  return objectArrayOf(OBJECT_ARRAY, pairs);
}
