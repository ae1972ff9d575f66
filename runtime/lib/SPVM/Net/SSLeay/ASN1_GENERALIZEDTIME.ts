import { timeMethods } from "../../../support/openssl/asn1";
import { ASN1_GENERALIZEDTIME } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const { create } = ASN1_GENERALIZEDTIME;
export { create as new };

export const { set, check, print } = timeMethods("ASN1_GENERALIZEDTIME");
