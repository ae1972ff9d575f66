import { type Address, openssl } from "../../../support/openssl/calls";
import { SSL_METHOD, type Wrapper } from "../../../support/openssl/objects";

export function nativeNamed(name: string): () => Wrapper {
  const method = openssl<Address>(`void *${name}()`);
  return () => SSL_METHOD.borrow(method());
}
