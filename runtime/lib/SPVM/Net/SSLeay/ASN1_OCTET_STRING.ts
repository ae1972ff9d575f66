import { stringMethods } from "../../../support/openssl/asn1";
import { ASN1_OCTET_STRING } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const { create } = ASN1_OCTET_STRING;
export { create as new };

export const { length, get0_data, set } = stringMethods;
