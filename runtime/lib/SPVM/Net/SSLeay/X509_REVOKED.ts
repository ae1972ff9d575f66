import { libc } from "../../../os/libc";
import type { Address } from "../../../support/openssl/calls";
import { ASN1_INTEGER, ASN1_TIME, at, type Wrapper, X509_REVOKED } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const serialNumber = libc<Address>("void *X509_REVOKED_get0_serialNumber(void *)");
const revocationDate = libc<Address>("void *X509_REVOKED_get0_revocationDate(void *)");

const { create } = X509_REVOKED;
export { create as new };

export const get0_serialNumber = (self: Wrapper): Wrapper => ASN1_INTEGER.copy(serialNumber(at(self)));
export const get0_revocationDate = (self: Wrapper): Wrapper => ASN1_TIME.copy(revocationDate(at(self)));
