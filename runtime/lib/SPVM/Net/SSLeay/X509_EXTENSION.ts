import { libc } from "../../../os/libc";
import { copyObjectId } from "../../../support/openssl/asn1";
import { type Address, openssl, succeeded } from "../../../support/openssl/calls";
import { ASN1_OCTET_STRING, at, type Wrapper, X509_EXTENSION } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const objectOf = libc<Address>("void *X509_EXTENSION_get_object(void *)");
const dataOf = libc<Address>("void *X509_EXTENSION_get_data(void *)");
const isCritical = libc("int X509_EXTENSION_get_critical(void *)");
const setObject = openssl("int X509_EXTENSION_set_object(void *, void *)");
const setData = openssl("int X509_EXTENSION_set_data(void *, void *)");
const setCritical = openssl("int X509_EXTENSION_set_critical(void *, int)");

const { create } = X509_EXTENSION;
export { create as new };

export const get_object = (self: Wrapper): Wrapper => copyObjectId(objectOf(at(self)));
export const get_data = (self: Wrapper): Wrapper => ASN1_OCTET_STRING.copy(dataOf(at(self)));
export const get_critical = (self: Wrapper): number => isCritical(at(self));
export const set_object = (self: Wrapper, id: Wrapper | null): number => succeeded(setObject(at(self), at(id, "$obj")), "set an extension's kind");
export const set_data = (self: Wrapper, data: Wrapper | null): number => succeeded(setData(at(self), at(data, "$data")), "set an extension's value");
export const set_critical = (self: Wrapper, critical: number): number => setCritical(at(self), critical);
