// The SPVM objects that stand for OpenSSL's. Each owns one reference or one copy, which its destructor gives up.
import { currentRuntime, fail, type Instance, type ObjectArray, objectArrayOf } from "#runtime";
import { type CFunction, libc, type Pointer } from "../../os/libc";
import { defined } from "../checks";
import { type Address, openssl, refused, succeeded } from "./calls";

export interface Wrapper extends Instance {
  /** Not `pointer`, which a program can overwrite with `Fn->set_pointer`. */
  address?: Address;
  /** Gives up what keeps `address` valid. Without it, the address is OpenSSL's for good. */
  giveUp?: () => void;
  /** Set during a call that can run a program's callbacks. */
  isInCall?: boolean;
}

/** One of OpenSSL's types, and the class of the same name. */
export class Kind {
  readonly className: string;
  readonly free: CFunction<void>;
  private readonly name: string;
  private readonly allocate: CFunction<Address>;
  private readonly duplicate: CFunction<Address>;
  private readonly addReference: CFunction;

  /** `prefix` starts the names of the functions that free and copy it. */
  constructor(name: string, prefix = name) {
    this.name = name;
    this.className = name === "SSL" ? "Net::SSLeay" : `Net::SSLeay::${name}`;
    this.allocate = openssl(`void *${name}_new()`);
    this.free = openssl(`void ${prefix}_free(void *)`);
    this.duplicate = openssl(`void *${prefix}_dup(void *)`);
    this.addReference = openssl(`int ${prefix}_up_ref(void *)`);
  }

  /** The native method `new`, for a type whose constructor takes nothing. */
  readonly create = (): Wrapper => this.own(this.allocate());

  /** An object for an address that is never freed. A null address is a failure of the latest call, and `action` completes "cannot ...". */
  borrow<T extends Wrapper = Wrapper>(address: Address, action = `make an ${this.name}`): T {
    if (!address) refused(action);
    const object = currentRuntime().instantiate<T>(this.className);
    object.address = address;
    return object;
  }

  /** An object that takes over the caller's reference. */
  own<T extends Wrapper = Wrapper>(address: Address, action?: string): T {
    const object = this.borrow<T>(address, action);
    object.giveUp = () => this.free(address);
    return object;
  }

  /** An object with a reference of its own. */
  share(address: Pointer): Wrapper {
    return this.own(this.retain(address));
  }

  /** An object with a copy of its own. */
  copy(address: Address): Wrapper {
    return this.own(this.duplicated(address));
  }

  retain(address: Pointer): Pointer {
    succeeded(this.addReference(address), `share an ${this.name}`);
    return address;
  }

  duplicated(address: Address): Pointer {
    return (address && this.duplicate(address)) ?? refused(`copy an ${this.name}`);
  }

  arrayOf(objects: Wrapper[]): ObjectArray<Wrapper> {
    return objectArrayOf(currentRuntime().basicType(this.className).arrayOf(), objects);
  }

  /** Takes over a stack and its items. */
  ownAll(stack: Address): ObjectArray<Wrapper> {
    const objects = itemsOf(stack).map((item) => this.own(item));
    freeStack(stack);
    return this.arrayOf(objects);
  }
}

/** The address behind an invocant or an argument. It is good until the program next runs. */
export function at(object: Wrapper | null, name = "the invocant"): Pointer {
  const { address, type } = defined(object, name);
  return address ?? fail(`${name} is a ${type.name} that has been destroyed or was never set up`);
}

export function checkIdle(object: Wrapper): void {
  if (object.isInCall) fail(`cannot do that to a ${object.type.name} while one of its callbacks is running`);
}

export function DESTROY(object: Wrapper): void {
  checkIdle(object);
  const { giveUp } = object;
  object.address = null;
  object.giveUp = undefined;
  giveUp?.();
}

const stackLength = libc("int OPENSSL_sk_num(void *)");
const stackItem = libc<Pointer>("void *OPENSSL_sk_value(void *, int)");
const freeStack = libc<void>("void OPENSSL_sk_free(void *)");

/** The items of a `STACK_OF`, which still owns them. */
export function itemsOf(stack: Address): Pointer[] {
  return stack ? Array.from({ length: stackLength(stack) }, (_, index) => stackItem(stack, index)) : [];
}

export const ASN1_ENUMERATED = new Kind("ASN1_ENUMERATED");
export const ASN1_GENERALIZEDTIME = new Kind("ASN1_GENERALIZEDTIME");
export const ASN1_INTEGER = new Kind("ASN1_INTEGER", "ASN1_STRING");
export const ASN1_OBJECT = new Kind("ASN1_OBJECT");
export const ASN1_OCTET_STRING = new Kind("ASN1_OCTET_STRING");
export const ASN1_STRING = new Kind("ASN1_STRING");
export const ASN1_TIME = new Kind("ASN1_TIME", "ASN1_STRING");
export const BIO = new Kind("BIO");
export const EVP_MD = new Kind("EVP_MD");
export const EVP_PKEY = new Kind("EVP_PKEY");
export const GENERAL_NAME = new Kind("GENERAL_NAME");
export const OPENSSL_INIT_SETTINGS = new Kind("OPENSSL_INIT_SETTINGS", "OPENSSL_INIT");
export const PKCS12 = new Kind("PKCS12");
export const SSL = new Kind("SSL");
export const SSL_CTX = new Kind("SSL_CTX");
export const SSL_METHOD = new Kind("SSL_METHOD");
export const X509 = new Kind("X509");
export const X509_CRL = new Kind("X509_CRL");
export const X509_EXTENSION = new Kind("X509_EXTENSION");
export const X509_NAME = new Kind("X509_NAME");
export const X509_NAME_ENTRY = new Kind("X509_NAME_ENTRY");
export const X509_REVOKED = new Kind("X509_REVOKED");
export const X509_STORE = new Kind("X509_STORE");
export const X509_STORE_CTX = new Kind("X509_STORE_CTX");
export const X509_VERIFY_PARAM = new Kind("X509_VERIFY_PARAM");
