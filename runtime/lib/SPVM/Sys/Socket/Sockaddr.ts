import { allocate, bytesToText, Str, writeText } from "#runtime";
import type { Sockaddr } from "../../../os/addresses";
import type { StructName } from "../../../os/linux";
import { constant, layoutOf } from "../../../os/platform";
import { Struct } from "../../../os/structs";

export function _init(address: Sockaddr, name: Str): void {
  const bytes = allocate<Int8Array>(Int8Array, layoutOf("sockaddr_storage").size);
  address.pointer = { bytes, struct: new Struct(name.toText() as StructName, bytes) };
}

export function sa_family({ pointer }: Sockaddr): number {
  return new Struct("sockaddr", pointer.bytes).get("sa_family");
}

export function set_sa_family({ pointer }: Sockaddr, family: number): void {
  new Struct("sockaddr", pointer.bytes).set("sa_family", family);
}

export function size({ pointer }: Sockaddr): number {
  return pointer.struct.layout.size;
}

export function _copy_to({ pointer }: Sockaddr, target: Sockaddr): Sockaddr {
  target.pointer.bytes.set(pointer.bytes);
  return target;
}

export function _number({ pointer }: Sockaddr, field: Str): number {
  return pointer.struct.get(field.toText());
}

export function _set_number({ pointer }: Sockaddr, field: Str, value: number): void {
  pointer.struct.set(field.toText(), value);
}

export function _bytes({ pointer }: Sockaddr, field: Str): Str {
  return new Str(bytesToText(pointer.struct.bytes(field.toText())));
}

export function _set_bytes({ pointer }: Sockaddr, field: Str, value: Str): void {
  writeText(pointer.struct.bytes(field.toText()).fill(0), 0, value.toText());
}

export function _load({ pointer }: Sockaddr, structBytes: Str): void {
  pointer.bytes.set(structBytes.readBytes());
}

export function _family(name: Str): number {
  return constant(name.toText());
}
