import { ASN1_OBJECT } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const { create } = ASN1_OBJECT;
export { create as new };
