import { fail, type Str } from "#runtime";
import { libc } from "../../../os/libc";
import { quoted } from "../../../support/checks";
import { lineOfName } from "../../../support/openssl/asn1";
import { type Address, noSuchItem, openssl, prefixOf, succeeded } from "../../../support/openssl/calls";
import { at, type Wrapper, X509_NAME, X509_NAME_ENTRY } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

/** The four MBSTRING_ values, and the tags of text. Under another tag, OpenSSL would later take the text for a different struct. */
const TEXT_TYPES = [0x1000, 0x1001, 0x1002, 0x1004, 12, 18, 19, 20, 22, 28, 30];

const entryCount = libc("int X509_NAME_entry_count(void *)");
const entryAt = openssl<Address>("void *X509_NAME_get_entry(void *, int)");
const findEntry = openssl("int X509_NAME_get_index_by_NID(void *, int, int)");
const addEntry = openssl("int X509_NAME_add_entry_by_NID(void *, int, int, void *, int, int, int)");
const deleteEntry = openssl<Address>("void *X509_NAME_delete_entry(void *, int)");

const { create } = X509_NAME;
export { create as new };

export const oneline = (self: Wrapper): Str => lineOfName(at(self));
export const entry_count = (self: Wrapper): number => entryCount(at(self));
export const get_index_by_NID = (self: Wrapper, nid: number, after: number): number => findEntry(at(self), nid, Math.min(after, entry_count(self)));

export function get_entry(self: Wrapper, index: number): Wrapper {
  return X509_NAME_ENTRY.copy(entryAt(at(self), index) ?? noSuchItem("entry", index, entry_count(self)));
}

export function delete_entry(self: Wrapper, index: number): Wrapper {
  return X509_NAME_ENTRY.own(deleteEntry(at(self), index) ?? noSuchItem("entry", index, entry_count(self)));
}

export function add_entry_by_NID(self: Wrapper, nid: number, type: number, bytes: Str | null, length: number, index: number, set: number): number {
  const text = prefixOf(bytes, length, "$bytes");
  if (!TEXT_TYPES.includes(type)) fail(`$type must be an MBSTRING_ value or the tag of a string type, but it is ${type}`);
  const result = addEntry(at(self), nid, type, Buffer.from(`${text}\0`, "latin1"), text.length, index, Math.sign(set));
  return succeeded(result, `add ${quoted(text)} to a name with the NID ${nid}`);
}
