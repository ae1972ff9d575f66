// The native methods of Sys::Socket that convert addresses and names.
import { bytesToText, currentRuntime, fail, flushStdout, type Instance, type ObjectArray, objectArrayOf, setField, Str } from "#runtime";
import { defined, quoted, textOf } from "../support/checks";
import { addressBytes, type Sockaddr } from "./addresses";
import { bytesToFill } from "./buffers";
import { systemError } from "./errors";
import { cString, libc, type Pointer, readCString, readMemory } from "./libc";
import { C, layoutOf } from "./platform";
import { Struct } from "./structs";

const cInetAton = libc("int inet_aton(const void *, void *)");
const cInetPton = libc("int inet_pton(int, const void *, void *)");
const cInetNtop = libc<Pointer | null>("void *inet_ntop(int, const void *, void *, int)");
const cGetaddrinfo = libc("int getaddrinfo(const void *, const void *, const void *, void *)");
const freeaddrinfo = libc("void freeaddrinfo(void *)");
const cGetnameinfo = libc("int getnameinfo(const void *, int, void *, int, void *, int, int)");
const cGaiStrerror = libc<Pointer>("void *gai_strerror(int)");

// Every platform with a table is little-endian.

export function htons(value: number): number {
  return ((value << 24) >> 16) | ((value >> 8) & 255);
}

export function htonl(value: number): number {
  return (htons(value) << 16) | (htons(value >> 16) & 0xffff);
}

export { htonl as ntohl, htons as ntohs };

function invalidAddress(text: string, version: number): never {
  return fail(`${quoted(text)} is not an IPv${version} address`, "Sys::Socket::Error::InetInvalidNetworkAddress");
}

/** 4 or 6. Throws unless the address is of the family's class. */
function versionOf(family: number, address: Instance | null): number {
  if (family !== C.AF_INET && family !== C.AF_INET6) fail(`the address family must be AF_INET or AF_INET6, but it is ${family}`);
  const [version, wanted] = family === C.AF_INET ? [4, "Sys::Socket::In_addr"] : [6, "Sys::Socket::In6_addr"];
  const given = address?.type.name ?? "undef";
  return given === wanted ? version : fail(`an IPv${version} address must be a ${wanted}, but it is ${given}`);
}

export function inet_aton(source: Str | null, address: Instance | null): number {
  const text = textOf(source, "the address");
  const target = defined(address, "$inp");
  const number = new Int32Array(1);
  if (cInetAton(cString(text, "the address"), number) === 0) invalidAddress(text, 4);
  target.$s_addr = number[0];
  return 1;
}

export function inet_ntoa(address: Instance | null): Str {
  const number = defined(address, "the address").$s_addr as number;
  return new Str([0, 8, 16, 24].map((shift) => (number >> shift) & 255).join("."));
}

export function inet_pton(family: number, source: Str | null, address: Instance): number {
  const version = versionOf(family, address);
  const text = textOf(source, "the address");
  const bytes = Buffer.allocUnsafe(16);
  if (cInetPton(family, cString(text, "the address"), bytes) !== 1) invalidAddress(text, version);
  if (version === 4) address.$s_addr = bytes.readInt32LE();
  else setField(address, "bytes", new Str(bytesToText(bytes)));
  return 1;
}

export function inet_ntop(family: number, address: Instance, buffer: Str | null, size: number): Str | null {
  const source = versionOf(family, address) === 4 ? Int32Array.of(address.$s_addr as number) : (address.$bytes as Str).readBytes();
  if (cInetNtop(family, source, bytesToFill(buffer, 0, size, "$dst"), size) === null) systemError(`fit an address in ${size} bytes`);
  return buffer;
}

export function gai_strerror(code: number): Str {
  return new Str(readCString(cGaiStrerror(code)) as string);
}

/** The resolver has codes of its own, and sets errno only for one of them. */
function resolverError(action: string, code: number): never {
  return code === C.EAI_SYSTEM ? systemError(action) : fail(`cannot ${action}: ${gai_strerror(code).toText()}`, "Error::System");
}

const HINT_FIELDS = ["ai_flags", "ai_family", "ai_socktype", "ai_protocol"];

function addrinfoOf(entry: Struct): Instance {
  const object = currentRuntime().instantiate("Sys::Socket::Addrinfo");
  for (const field of HINT_FIELDS) object[`$${field}`] = entry.get(field);
  const name = readCString(entry.get<Pointer>("ai_canonname"));
  if (name !== null) setField(object, "ai_canonname", new Str(name));
  setField(object, "address_bytes", new Str(bytesToText(readMemory(entry.get<Pointer>("ai_addr"), entry.get("ai_addrlen")))));
  return object;
}

export function _resolve(host: Str | null, service: Str | null, hints: Instance | null): ObjectArray {
  const wanted = hints && HINT_FIELDS.reduce((struct, field) => struct.set(field, hints[`$${field}`] as number), new Struct("addrinfo"));
  const first = new BigInt64Array(1);
  flushStdout();
  const code = cGetaddrinfo(host && cString(host.toText(), "$node"), service && cString(service.toText(), "$service"), wanted && wanted.view, first);
  if (code !== 0) resolverError(`resolve the host ${host ? quoted(host.toText()) : "undef"} with the service ${service ? quoted(service.toText()) : "undef"}`, code);
  const results: Instance[] = [];
  for (let next = first[0]; next !== 0n; ) {
    const entry = new Struct("addrinfo", readMemory(next, layoutOf("addrinfo").size));
    results.push(addrinfoOf(entry));
    next = entry.get<Pointer>("ai_next");
  }
  freeaddrinfo(first[0]);
  return objectArrayOf(currentRuntime().type("Sys::Socket::Addrinfo[]"), results);
}

export function getnameinfo(
  address: Sockaddr | null, length: number, host: Str | null, hostLength: number, service: Str | null, serviceLength: number, flags: number,
): number {
  const hostRoom = host ? [bytesToFill(host, 0, hostLength, "$host"), hostLength] : [null, 0];
  const serviceRoom = service ? [bytesToFill(service, 0, serviceLength, "$serv"), serviceLength] : [null, 0];
  const code = cGetnameinfo(addressBytes(address, length), length, ...hostRoom, ...serviceRoom, flags);
  return code === 0 ? 0 : resolverError("find the name of an address", code);
}
