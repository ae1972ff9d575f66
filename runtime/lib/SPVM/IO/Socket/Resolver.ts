// Looks up host names without stopping the scheduler, which may be asleep in epoll with Node's event loop not running.
// glibc's getaddrinfo_a works on a thread, and then calls a function with one word. We give it `close` and a pipe's writing end.
import { fail, type Instance, type Str } from "#runtime";
import { scheduler } from "../../../../scheduler/scheduler";
import type { Sockaddr } from "../../../os/addresses";
import { checked } from "../../../os/errors";
import { cString, libc, type Pointer, readCString, readMemory } from "../../../os/libc";
import { C, layoutOf } from "../../../os/platform";
import { Struct } from "../../../os/structs";
import { quoted } from "../../../support/checks";
import { forgetDescriptor } from "../../../support/descriptor-waits";

const getaddrinfo = libc("int getaddrinfo(const void *, const void *, const void *, void *)");
const startLookups = libc("int getaddrinfo_a(int, void *, int, void *)");
const lookupStatus = libc("int gai_error(void *)");
const statusText = libc<Pointer>("void *gai_strerror(int)");
const freeaddrinfo = libc("void freeaddrinfo(void *)");
const dlsym = libc<Pointer | null>("void *dlsym(void *, const char *)");
const calloc = libc<Pointer | null>("void *calloc(size_t, size_t)");
const memcpy = libc("void *memcpy(void *, const void *, size_t)");
const free = libc("void free(void *)");
const pipe2 = libc("int pipe2(void *, int)");
const close = libc("int close(int)");

interface Lookup {
  host: string | null;
  /** What getaddrinfo returned, and the list that it made. */
  status: number;
  list: Pointer;
  /** For a lookup on a thread: its `gaicb` in C's memory, and the pipe's reading end. */
  request: Pointer | null;
  fd: number;
}

interface Resolver extends Instance {
  pointer: Lookup;
}

/** Requests that timed out. Their memory is freed once the thread has done with it. */
let abandoned: Pointer[] = [];
/** The process that has glibc's threads. A forked child has their records but not the threads. */
let threadedPid: number | undefined;

function hintsFor(family: number, flags: number): Struct {
  return new Struct("addrinfo").set("ai_family", family).set("ai_socktype", C.SOCK_STREAM).set("ai_flags", flags | C.AI_NUMERICSERV | C.AI_PASSIVE);
}

function canUseThread(): boolean {
  return dlsym(null, "getaddrinfo_a") !== null && (threadedPid ??= process.pid) === process.pid;
}

/** Copies a request to C's memory, with what it points at behind it. */
function newRequest(name: Buffer, service: Buffer, hints: Struct): Pointer {
  const request = new Struct("gaicb");
  const parts = [request.view, hints.view, name, service];
  const start = calloc(1, parts.reduce((sum, part) => sum + part.byteLength, 0)) ?? fail("cannot look up a name: there is no memory left");
  let end = start;
  const [, hintsAt, nameAt, serviceAt] = parts.map((part) => (end += BigInt(part.byteLength)) - BigInt(part.byteLength));
  request.set("ar_request", hintsAt).set("ar_name", nameAt).set("ar_service", serviceAt);
  for (const [index, at] of [start, hintsAt, nameAt, serviceAt].entries()) memcpy(at, parts[index], parts[index].byteLength);
  return start;
}

/** Frees a request that is over, and returns its list. */
function takeList(request: Pointer): Pointer {
  const list = new Struct("gaicb", readMemory(request, layoutOf("gaicb").size)).get<bigint>("ar_result");
  free(request);
  return list;
}

function freeAbandoned(): void {
  const over = abandoned.filter((request) => lookupStatus(request) !== C.EAI_INPROGRESS);
  abandoned = abandoned.filter((request) => !over.includes(request));
  for (const list of over.map(takeList)) if (list !== 0n) freeaddrinfo(list);
}

function startOnThread(lookup: Lookup, request: Pointer): void {
  const ends = new Int32Array(2);
  checked(pipe2(ends, C.O_CLOEXEC), "make a pipe for a name lookup");
  const notice = new Struct("sigevent").set("sigev_notify", C.SIGEV_THREAD).set("sigev_value.sival_int", ends[1]);
  notice.set("sigev_notify_function", dlsym(null, "close") as Pointer);
  lookup.status = startLookups(C.GAI_NOWAIT, BigUint64Array.of(request), 1, notice.view);
  if (lookup.status === 0) {
    lookup.request = request;
    lookup.fd = ends[0];
  } else {
    // glibc gives notice of a request that it could not queue too, which closes the other end.
    close(ends[0]);
    free(request);
  }
}

export function start(self: Resolver, hostString: Str | null, port: number, family: number, hasTimeout: number): number {
  const host = hostString?.toText() || null;
  const lookup: Lookup = (self.pointer = { host, status: 0, list: 0n, request: null, fd: -1 });
  const name = host === null ? null : cString(host, "a host name");
  const service = cString(String(port), "a port");
  const list = new BigUint64Array(1);
  lookup.status = getaddrinfo(name, service, hintsFor(family, C.AI_NUMERICHOST).view, list);
  if (name !== null && lookup.status === C.EAI_NONAME) {
    freeAbandoned();
    const hints = hintsFor(family, 0);
    if ((hasTimeout || scheduler.goroutines.length > 0) && canUseThread()) startOnThread(lookup, newRequest(name, service, hints));
    else lookup.status = getaddrinfo(name, service, hints.view, list);
  }
  lookup.list = list[0];
  return lookup.fd;
}

function closePipe({ fd }: Lookup): void {
  forgetDescriptor(fd);
  close(fd);
}

export function abandon({ pointer: lookup }: Resolver): void {
  closePipe(lookup);
  abandoned.push(lookup.request as Pointer);
}

export function finish(self: Resolver, result: Sockaddr): void {
  const lookup = self.pointer;
  if (lookup.request !== null) {
    lookup.status = lookupStatus(lookup.request);
    if (lookup.status === C.EAI_INPROGRESS) abandon(self);
    else {
      closePipe(lookup);
      lookup.list = takeList(lookup.request);
    }
  }
  if (lookup.status !== 0) fail(`cannot find the address of ${quoted(lookup.host ?? "")}: ${readCString(statusText(lookup.status))}`, "Error::System");
  const first = new Struct("addrinfo", readMemory(lookup.list, layoutOf("addrinfo").size));
  result.pointer.bytes.set(readMemory(first.get<bigint>("ai_addr"), first.get("ai_addrlen")));
  freeaddrinfo(lookup.list);
}
