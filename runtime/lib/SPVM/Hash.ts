// The index of a Hash. It holds no counts: the hash's `entries` field owns every entry that is in it.
import { fail, type Instance, OBJECT_ARRAY, type ObjectArray, objectArrayOf, type SpvmObject, type Str, STRING_ARRAY } from "#runtime";

interface Entry extends Instance {
  $key: Str;
  $value: SpvmObject | null;
}

interface Hash extends Instance {
  index: Map<string, Entry>;
  /** The last key that was looked up, its text then, and what was found. Reading a value and then setting it needs one lookup. */
  lastKey: Str | null;
  lastText: string;
  lastFound: Entry | null;
}

/** The most entries that V8 lets a Map hold. */
const MOST_KEYS = 2 ** 24;

export function _start_index(hash: Hash): void {
  hash.index = new Map();
  hash.lastKey = null;
  hash.lastText = "";
  hash.lastFound = null;
}

export function _find(hash: Hash, key: Str | null): Entry | null {
  if (key === null) return fail("the key of a hash must not be undef");
  const text = key.text ?? key.toText();
  if (key === hash.lastKey && text === hash.lastText) return hash.lastFound;
  hash.lastKey = key;
  hash.lastText = text;
  return (hash.lastFound = hash.index.get(text) ?? null);
}

export function _index(hash: Hash, entry: Entry): void {
  if (hash.index.size === MOST_KEYS) fail(`a hash cannot hold more than ${MOST_KEYS} keys`);
  hash.lastKey = null;
  hash.index.set(entry.$key.toText(), entry);
}

export function _unindex(hash: Hash, entry: Entry): void {
  hash.lastKey = hash.lastFound = null;
  hash.index.delete(entry.$key.toText());
}

export function keys(hash: Hash): ObjectArray<Str> {
  const found: Str[] = [];
  for (const entry of hash.index.values()) found.push(entry.$key);
  return objectArrayOf(STRING_ARRAY, found);
}

export function values(hash: Hash): ObjectArray {
  const found: (SpvmObject | null)[] = [];
  for (const entry of hash.index.values()) found.push(entry.$value);
  return objectArrayOf(OBJECT_ARRAY, found);
}

function sortedEntries({ index }: Hash, order: number): Entry[] {
  // The default order of strings is that of their characters, which here are bytes.
  const entries = [...index.keys()].sort().map((key) => index.get(key) as Entry);
  return order > 0 ? entries : entries.toReversed();
}

export function to_array(hash: Hash, order: number): ObjectArray {
  const pairs: (SpvmObject | null)[] = [];
  for (const entry of order === 0 ? hash.index.values() : sortedEntries(hash, order)) pairs.push(entry.$key, entry.$value);
  return objectArrayOf(OBJECT_ARRAY, pairs);
}
