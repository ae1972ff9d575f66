// The index of a Hash. It holds no counts: the hash's `entries` field owns every entry that is in it.
import { compareText, fail, FLAG_BITS, type Instance, OBJECT_ARRAY, type ObjectArray, objectArrayOf, READ_ONLY, type SpvmObject, Str, STRING_ARRAY } from "#runtime";

interface Entry extends Instance {
  $key: Str;
  $value: SpvmObject | null;
  $position: number;
}

interface Hash extends Instance {
  $entries: ObjectArray<Entry>;
  /** Null while the hash is small and has lost no key. Its entries are then in order, and a search through them beats a Map. */
  index: Map<string, Entry> | null;
  /** What the index found last. */
  last: Entry | null;
}

const MOST_UNINDEXED = 8;

/** The most entries that V8 lets a Map hold. */
const MOST_KEYS = 2 ** 24;

let hasRehearsed = false;

/**
 * V8 records nothing of a function's first calls, which are the only ones that a large hash gets while it is small.
 * Without this, the program's second hash would undo the compiled code of every loop around a lookup.
 */
function rehearse(hash: Hash): void {
  hasRehearsed = true;
  const index = new Map<string, Entry>();
  const key = new Str("");
  for (let i = 0; i < 32; i++) {
    hash.index = i % 8 === 7 ? null : index;
    _find(hash, i % 2 === 0 ? "" : key);
  }
  hash.index = null;
}

export function _start_index(hash: Hash): void {
  hash.index = hash.last = null;
  if (!hasRehearsed) rehearse(hash);
}

function entriesOf(hash: Hash): Entry[] {
  return hash.index === null ? (hash.$entries.elements() as Entry[]) : [...hash.index.values()];
}

function indexOf(hash: Hash): Map<string, Entry> {
  return (hash.index ??= new Map(entriesOf(hash).map((entry) => [entry.$key.toText(), entry])));
}

function search(hash: Hash, text: string): Entry | null {
  const { data, length } = hash.$entries;
  for (let i = 0; i < length; i++) if ((data[i] as Entry).$key.text === text) return data[i];
  return null;
}

export function _find(hash: Hash, key: Str | string | null): Entry | null {
  return typeof key === "string" ? findText(hash, key) : findString(hash, key);
}

/** A key that came from `keys` says where its entry was, which saves the lookup. */
function findString(hash: Hash, key: Str | null): Entry | null {
  if (key === null) return fail("the key of a hash must not be undef");
  const { data, length } = hash.$entries;
  const position = key.flags >> FLAG_BITS;
  return position < length && (data[position] as Entry).$key === key ? data[position] : findText(hash, key.text ?? key.toText());
}

function findText(hash: Hash, text: string): Entry | null {
  return hash.index === null ? search(hash, text) : (hash.last = hash.index.get(text) ?? null);
}

/** A key is often set just after it has been read. */
export function _find_again(hash: Hash, key: Str | string | null): Entry | null {
  const { last } = hash;
  return last !== null && last.$key.text === (typeof key === "string" ? key : key?.text) ? last : _find(hash, key);
}

export function _kept_key(key: Str | string): Str {
  if (typeof key !== "string" && key.flags & READ_ONLY) return key;
  return new Str(typeof key === "string" ? key : key.toText(), READ_ONLY);
}

/** Called before the entry joins `entries`. */
export function _index(hash: Hash, entry: Entry): void {
  if (hash.index === null && hash.$entries.length < MOST_UNINDEXED) return;
  const index = indexOf(hash);
  if (index.size === MOST_KEYS) fail(`a hash cannot hold more than ${MOST_KEYS} keys`);
  index.set(entry.$key.toText(), entry);
}

export function _unindex(hash: Hash, entry: Entry): void {
  hash.last = null;
  indexOf(hash).delete(entry.$key.toText());
}

export function keys(hash: Hash): ObjectArray<Str> {
  const strings: Str[] = [];
  for (const { $key: key, $position: position } of entriesOf(hash)) {
    key.flags = (key.flags & ((1 << FLAG_BITS) - 1)) | (position << FLAG_BITS);
    strings.push(key);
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
