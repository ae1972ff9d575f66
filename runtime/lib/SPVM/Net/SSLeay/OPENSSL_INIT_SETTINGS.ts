export { DESTROY } from "../../../support/openssl/objects";
