import { libc } from "../../../os/libc";
import { copyObjectId } from "../../../support/openssl/asn1";
import type { Address } from "../../../support/openssl/calls";
import { ASN1_STRING, at, type Wrapper, X509_NAME_ENTRY } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const objectOf = libc<Address>("void *X509_NAME_ENTRY_get_object(void *)");
const dataOf = libc<Address>("void *X509_NAME_ENTRY_get_data(void *)");

const { create } = X509_NAME_ENTRY;
export { create as new };

export const get_object = (self: Wrapper): Wrapper => copyObjectId(objectOf(at(self)));
export const get_data = (self: Wrapper): Wrapper => ASN1_STRING.copy(dataOf(at(self)));
