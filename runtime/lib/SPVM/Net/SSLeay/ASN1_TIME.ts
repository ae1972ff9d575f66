import { type Instance, setField } from "#runtime";
import { defined } from "../../../support/checks";
import { timeAt, timeMethods } from "../../../support/openssl/asn1";
import { type Address, openssl, succeeded } from "../../../support/openssl/calls";
import { ASN1_GENERALIZEDTIME, ASN1_TIME, type Wrapper } from "../../../support/openssl/objects";

export { DESTROY } from "../../../support/openssl/objects";

/** The ints that a `struct tm` starts with, and room for the whole of one. */
const TM_FIELDS = ["tm_sec", "tm_min", "tm_hour", "tm_mday", "tm_mon", "tm_year", "tm_wday", "tm_yday", "tm_isdst"];
const TM_INTS = 16;

const toTm = openssl("int ASN1_TIME_to_tm(void *, void *)");
const toGeneralized = openssl<Address>("void *ASN1_TIME_to_generalizedtime(void *, void *)");

const { create } = ASN1_TIME;
export { create as new };

export const { set, check, print } = timeMethods("ASN1_TIME");

export function to_tm(self: Wrapper, output: Instance | null): number {
  const tm = new Int32Array(TM_INTS);
  succeeded(toTm(timeAt(self), tm), "read a time");
  TM_FIELDS.forEach((name, index) => setField(defined(output, "$tm"), name, tm[index]));
  return 1;
}

export function to_generalizedtime(self: Wrapper): Wrapper {
  return ASN1_GENERALIZEDTIME.own(toGeneralized(timeAt(self), null), "convert a time");
}
