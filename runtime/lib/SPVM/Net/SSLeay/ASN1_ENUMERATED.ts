import { integerMethods } from "../../../support/openssl/asn1";
import { ASN1_ENUMERATED } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const { create } = ASN1_ENUMERATED;
export { create as new };

export const { get_int64, set_int64 } = integerMethods("ASN1_ENUMERATED");
