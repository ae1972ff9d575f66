// The C functions through which OpenSSL calls a program back. It does so only during a call of ours, whose invocant is `caller`.
// There is one of each kind for the whole process. They check whatever the program returns before OpenSSL sees it.
import {
  bytesToText, callMethod, fail, newObjectArray, newStringOfLength, release, retain, type SpvmObject, state, Str, STRING_ARRAY, warnOfException,
} from "#runtime";
import { koffi, libc, type Pointer, readMemory } from "../../os/libc";
import { quoted } from "../checks";
import { offsetOfProtocol } from "./alpn";
import { checkIdle, type Wrapper, X509_STORE_CTX } from "./objects";

export interface Context extends Wrapper {
  $verify_callback: SpvmObject | null;
  $default_passwd_cb: SpvmObject | null;
  $alpn_select_cb: SpvmObject | null;
  $tlsext_servername_callback: SpvmObject | null;
}

export interface Connection extends Wrapper {
  $ssl_ctx: Context;
  /** The context that it was made from, which `set_SSL_CTX` does not replace. */
  $first_ssl_ctx: Context;
  $verify_callback: SpvmObject | null;
  $msg_callback: SpvmObject | null;
  /** The socket that it writes to. */
  fd?: number;
  isChoosingServer?: boolean;
}

const EXTENSION_OK = 0;
const EXTENSION_FATAL = 2;
const EXTENSION_IGNORED = 3;

const memcpy = libc("void *memcpy(void *, const void *, size_t)");

let caller: Wrapper | null = null;

/** Starts a call that can call back. Give the result to `leaveCall`. */
export function enterCall(object: Wrapper): Wrapper | null {
  checkIdle(object);
  const outer = caller;
  caller = object;
  object.isInCall = true;
  return outer;
}

export function leaveCall(object: Wrapper, outer: Wrapper | null): void {
  object.isInCall = false;
  caller = outer;
}

export function currentConnection(): Connection {
  return caller as Connection;
}

/** A C function that runs `body`, for the life of the process. */
export function cFunction<Args extends unknown[]>(result: string, parameters: string, body: (...args: Args) => number): unknown {
  return koffi().register(body, koffi().pointer(koffi().proto(result, parameters.split(", "))));
}

/** Gives the address of a C function that runs `body`. An exception cannot cross OpenSSL, so it becomes a warning and `failure`. */
function trampoline<Args extends unknown[]>(name: string, parameters: string, failure: number, body: (...args: Args) => number): () => unknown {
  let registered: unknown;
  const guarded = (...args: Args): number => {
    const { error } = state;
    try {
      return body(...args);
    } catch (thrown) {
      warnOfException(thrown, `the ${name} callback`);
      return failure;
    } finally {
      state.error = error;
    }
  };
  return () => (registered ??= cFunction("int", parameters, guarded));
}

/** Holds the objects meanwhile, since the callback may drop the last other reference to any of them. */
function invoke(callback: SpvmObject, held: SpvmObject[], ...args: unknown[]): number {
  const objects = [callback, ...held];
  objects.forEach(retain);
  try {
    return callMethod(callback, "", ...args) as number;
  } finally {
    objects.forEach(release);
  }
}

export const verifyFunction = trampoline("verify", "int, void *", 0, (isOk: number, address: Pointer) => {
  const callback = currentConnection().$verify_callback;
  if (callback === null) return isOk;
  const storeContext = X509_STORE_CTX.borrow(address);
  try {
    return invoke(callback, [storeContext], isOk, storeContext) === 0 ? 0 : 1;
  } finally {
    storeContext.address = null;
  }
});

/** Without a function of ours, OpenSSL would stop the process to ask on the terminal. */
export const noPasswordFunction = trampoline("password", "void *, int, int, void *", -1, () => -1);

export const passwordFunction = trampoline("password", "void *, int, int, void *", -1, (output: Pointer, size: number, isWriting: number) => {
  const callback = (caller as Context | null)?.$default_passwd_cb;
  if (!callback) return -1;
  const buffer = newStringOfLength(size);
  const length = invoke(callback, [buffer], buffer, size, isWriting);
  const most = Math.min(size, buffer.length);
  if (length > most) fail(`the callback returned the length ${length}, but its buffer holds only ${most} bytes`);
  if (length > 0) memcpy(output, buffer.readBytes(), length);
  return Math.max(length, -1);
});

export const alpnFunction = trampoline(
  "ALPN", "void *, void *, void *, void *, uint, void *", EXTENSION_FATAL,
  (_ssl: Pointer, output: Pointer, outputLength: Pointer, input: Pointer, inputLength: number) => {
    const connection = currentConnection();
    const callback = connection.$ssl_ctx.$alpn_select_cb;
    if (callback === null) return EXTENSION_IGNORED;
    const offered = bytesToText(readMemory(input, inputLength));
    const offeredString = new Str(offered);
    const chosen = retain(newObjectArray<Str>(STRING_ARRAY, 1));
    const length = new Int8Array(1);
    try {
      const status = invoke(callback, [offeredString], connection, chosen, length, offeredString, inputLength);
      if (status !== EXTENSION_OK) return status;
      const protocol = chosen.elements()[0]?.toText().slice(0, length[0] & 255) ?? fail("the callback accepted, but put no protocol in $out_ref");
      const offset = offsetOfProtocol(offered, protocol);
      if (offset < 0) fail(`the callback chose the protocol ${quoted(protocol)}, which the client did not offer`);
      // The choice must outlive this call, as OpenSSL's own copy of the offer does.
      memcpy(output, BigUint64Array.of(input + BigInt(offset)), 8);
      memcpy(outputLength, Uint8Array.of(protocol.length), 1);
      return status;
    } finally {
      release(chosen);
    }
  },
);

export const serverNameFunction = trampoline("server name", "void *, void *, void *", EXTENSION_FATAL, (_ssl: Pointer, alertAddress: Pointer) => {
  const connection = currentConnection();
  const callback = connection.$ssl_ctx.$tlsext_servername_callback ?? connection.$first_ssl_ctx.$tlsext_servername_callback;
  if (callback === null) return EXTENSION_IGNORED;
  const alert = new Int32Array(1);
  memcpy(alert, alertAddress, 4);
  connection.isChoosingServer = true;
  try {
    return invoke(callback, [], connection, alert);
  } finally {
    connection.isChoosingServer = false;
    memcpy(alertAddress, alert, 4);
  }
});

export const messageFunction = trampoline(
  "message", "int, int, int, void *, size_t, void *, void *", 0,
  (isSent: number, version: number, contentType: number, address: Pointer, length: number) => {
    const connection = currentConnection();
    if (connection.$msg_callback === null) return 0;
    const message = new Str(bytesToText(readMemory(address, length)));
    invoke(connection.$msg_callback, [message], isSent, version, contentType, message, length, connection);
    return 0;
  },
);
