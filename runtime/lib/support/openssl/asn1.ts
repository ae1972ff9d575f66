// The native methods that the classes for ASN.1 values share.
import { bytesToText, fail, Str } from "#runtime";
import { libc, type Pointer, readMemory } from "../../os/libc";
import { type Address, ERROR_CLASS, openssl, prefixOf, refused, succeeded, takeCString } from "./calls";
import { ASN1_OBJECT, at, type Wrapper } from "./objects";

const stringLength = libc("int ASN1_STRING_length(void *)");
const stringData = libc<Pointer>("void *ASN1_STRING_get0_data(void *)");
const setString = openssl("int ASN1_STRING_set(void *, void *, int)");
const duplicateObject = openssl<Address>("void *OBJ_dup(void *)");
const nameLine = openssl<Address>("void *X509_NAME_oneline(void *, void *, int)");

export function contentsOf(string: Pointer): Str {
  return new Str(bytesToText(readMemory(stringData(string), stringLength(string))));
}

export function copyObjectId(address: Address): Wrapper {
  return ASN1_OBJECT.own(duplicateObject(address), "copy an object identifier");
}

export function lineOfName(name: Pointer): Str {
  return new Str(takeCString(nameLine(name, null, 0), "write a name on one line"));
}

export const stringMethods = {
  length: (self: Wrapper): number => stringLength(at(self)),
  get0_data: (self: Wrapper): Str => contentsOf(at(self)),
  set(self: Wrapper, data: Str | null, length: number): void {
    const bytes = Buffer.from(prefixOf(data, length, "$data"), "latin1");
    succeeded(setString(at(self), bytes, bytes.length), "set an ASN.1 string");
  },
};

export function integerMethods(type: string): { get_int64(self: Wrapper): bigint; set_int64(self: Wrapper, value: bigint): void } {
  const get = openssl(`int ${type}_get_int64(void *, void *)`);
  const set = openssl(`int ${type}_set_int64(void *, int64_t)`);
  return {
    get_int64(self) {
      const value = new BigInt64Array(1);
      succeeded(get(value, at(self)), `read an ${type} as a long`);
      return value[0];
    },
    set_int64: (self, value) => void succeeded(set(at(self), value), `set an ${type} to ${value}`),
  };
}

interface TimeMethods {
  set(self: Wrapper, seconds: bigint): void;
  check(self: Wrapper): number;
  print(self: Wrapper, bio: Wrapper | null): number;
}

export function timeMethods(type: string): TimeMethods {
  const set = openssl<Address>(`void *${type}_set(void *, int64_t)`);
  const check = openssl(`int ${type}_check(void *)`);
  const print = openssl(`int ${type}_print(void *, void *)`);
  return {
    set: (self, seconds) => void (set(at(self), seconds) ?? refused(`set an ${type} to ${seconds}`)),
    check: (self) => (isSetTime(at(self)) ? check(at(self)) : 0),
    print: (self, bio) => succeeded(print(at(bio, "$b"), timeAt(self)), `print an ${type}`),
  };
}

function isSetTime(time: Pointer): boolean {
  return stringLength(time) > 0;
}

/** OpenSSL may read the text of a time without looking whether it has any. */
export function timeAt(self: Wrapper): Pointer {
  const time = at(self);
  return isSetTime(time) ? time : fail(`this ${self.type.name} has not been set to a time`, ERROR_CLASS);
}
