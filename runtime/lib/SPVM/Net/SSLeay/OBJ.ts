import type { Str } from "#runtime";
import { type Address, openssl, succeededWith } from "../../../support/openssl/calls";
import { ASN1_OBJECT, at, type Wrapper } from "../../../support/openssl/objects";

const numberOfText = openssl("int OBJ_txt2nid(void *)");
const objectOfNumber = openssl<Address>("void *OBJ_nid2obj(int)");
const numberOfObject = openssl("int OBJ_obj2nid(void *)");

export const txt2nid = (text: Str | null): number => succeededWith(text, "$s", "find the object identifier", numberOfText);
export const nid2obj = (nid: number): Wrapper => ASN1_OBJECT.borrow(objectOfNumber(nid), `find the object identifier with the NID ${nid}`);
export const obj2nid = (id: Wrapper | null): number => numberOfObject(at(id, "$o"));
