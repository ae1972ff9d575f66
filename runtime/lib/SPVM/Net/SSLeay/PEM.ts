import { noPasswordFunction } from "../../../support/openssl/callbacks";
import { type Address, ERROR_CLASS, foundNoPemBlock, openssl, refused } from "../../../support/openssl/calls";
import { at, EVP_PKEY, type Kind, type Wrapper, X509, X509_CRL } from "../../../support/openssl/objects";

function reader(name: string, kind: Kind, what: string): (bio: Wrapper | null) => Wrapper {
  const read = openssl<Address>(`void *PEM_read_bio_${name}(void *, void *, void *, void *)`);
  return (bio) => {
    const address = read(at(bio, "$bp"), null, noPasswordFunction(), null);
    if (address) return kind.own(address);
    return refused(`read ${what}`, foundNoPemBlock() ? `${ERROR_CLASS}::PEM_R_NO_START_LINE` : ERROR_CLASS);
  };
}

export const read_bio_X509 = reader("X509", X509, "a certificate");
export const read_bio_X509_CRL = reader("X509_CRL", X509_CRL, "a revocation list");
export const read_bio_PrivateKey = reader("PrivateKey", EVP_PKEY, "a private key");
