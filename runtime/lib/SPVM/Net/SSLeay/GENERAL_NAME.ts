import { bytesToText, fail, Str } from "#runtime";
import { libc, type Pointer, readMemory } from "../../../os/libc";
import { contentsOf, lineOfName } from "../../../support/openssl/asn1";
import { openssl, succeeded } from "../../../support/openssl/calls";
import { at, GENERAL_NAME, type Wrapper } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const [GEN_OTHERNAME, GEN_EMAIL, GEN_DNS, GEN_DIRNAME, GEN_URI, GEN_IPADD, GEN_RID] = [0, 1, 2, 4, 6, 7, 8];

/** The tags whose ASN1_TYPE holds no string: BOOLEAN, NULL and OBJECT, and 0 for none at all. */
const STRINGLESS_TAGS = [0, 1, 5, 6];

const valueOf = libc<Pointer>("void *GENERAL_NAME_get0_value(void *, void *)");
const otherNameOf = libc("int GENERAL_NAME_get0_otherName(void *, void *, void *)");
const tagOf = libc("int ASN1_TYPE_get(void *)");
const writeObjectId = openssl("int OBJ_obj2txt(void *, int, void *, int)");

const { create } = GENERAL_NAME;
export { create as new };

export function get_type(self: Wrapper): number {
  const type = new Int32Array(1);
  valueOf(at(self), type);
  return type[0];
}

function otherName(name: Pointer): Str {
  const value = new BigUint64Array(1);
  otherNameOf(name, null, value);
  const tag = tagOf(value[0]);
  if (STRINGLESS_TAGS.includes(tag)) fail(`this alternative name holds a value with the ASN.1 tag ${tag}, which is not a string`);
  // An ASN1_TYPE is an int, padding, and then a pointer.
  return contentsOf(readMemory(value[0], 16).readBigUInt64LE(8));
}

function dottedNumbers(id: Pointer): Str {
  const length = succeeded(writeObjectId(null, 0, id, 1), "write an object identifier");
  const bytes = new Uint8Array(length + 1);
  writeObjectId(bytes, bytes.length, id, 1);
  return new Str(bytesToText(bytes, 0, length));
}

export function get_data_as_string(self: Wrapper): Str {
  const type = get_type(self);
  const value = valueOf(at(self), null);
  if ([GEN_EMAIL, GEN_DNS, GEN_URI, GEN_IPADD].includes(type)) return contentsOf(value);
  if (type === GEN_DIRNAME) return lineOfName(value);
  if (type === GEN_RID) return dottedNumbers(value);
  return type === GEN_OTHERNAME ? otherName(at(self)) : fail(`an alternative name of type ${type} has no form as a string`);
}
