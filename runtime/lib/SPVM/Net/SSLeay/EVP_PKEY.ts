import { EVP_PKEY } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

const { create } = EVP_PKEY;
export { create as new };
