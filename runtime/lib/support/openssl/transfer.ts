// The calls that make a connection use its socket: handshakes, reads, writes and shutdowns.
import { fail, flushStdout, processState, setField } from "#runtime";
import { errno, errorText } from "../../os/errors";
import { type CFunction, libc, libcErrno, type Pointer, readCString } from "../../os/libc";
import { quoted } from "../checks";
import { type Connection, enterCall, leaveCall } from "./callbacks";
import { type Address, clearErrors, ERROR_CLASS, failureReason, hasError, hasErrors, openssl, takeCString, takeErrors } from "./calls";
import { at } from "./objects";

const SSL_ERROR_WANT_READ = 2;
const SSL_ERROR_WANT_WRITE = 3;
const SSL_ERROR_SYSCALL = 5;
const SSL_ERROR_ZERO_RETURN = 6;
const ERR_LIB_SSL = 20;
const SSL_R_CERTIFICATE_VERIFY_FAILED = 134;
const SSL_R_UNEXPECTED_EOF_WHILE_READING = 294;
const X509_V_ERR_UNSPECIFIED = 1;
const X509_V_ERR_HOSTNAME_MISMATCH = 62;
const X509_V_ERR_IP_ADDRESS_MISMATCH = 64;

export interface Session extends Connection {
  /** Why it can no longer be used. OpenSSL forbids any transfer after a fatal error. */
  failure?: string;
  /** The peer closed the socket without a closing alert. */
  isCutOff?: boolean;
  /** Only the socket's writing has failed, so what the peer sent before it left can still be read. */
  isStillReadable?: boolean;
  /** `processState.forks` at its latest transfer. */
  forks?: number;
}

export interface Operation {
  /** Completes "cannot ...". */
  action: string;
  call: CFunction;
  /** What 0 means: the peer's end of the stream, a first success, or a failure. */
  zero: "end" | "success" | "failure";
  takesBytes: boolean;
}

function operationOf(action: string, name: string, zero: Operation["zero"], takesBytes: boolean): Operation {
  return { action, zero, takesBytes, call: libc(`int ${name}(void *${takesBytes ? ", void *, int" : ""})`) };
}

export const CONNECT = operationOf("complete the TLS handshake with the server", "SSL_connect", "failure", false);
export const ACCEPT = operationOf("complete the TLS handshake with the client", "SSL_accept", "failure", false);
export const READ = operationOf("read from a TLS connection", "SSL_read", "end", true);
export const WRITE = operationOf("write to a TLS connection", "SSL_write", "failure", true);
export const SHUT_DOWN = operationOf("shut down a TLS connection", "SSL_shutdown", "success", false);

const getError = libc("int SSL_get_error(void *, int)");
const verifyResult = libc("long SSL_get_verify_result(void *)");
const verifyErrorText = libc<Address>("void *X509_verify_cert_error_string(long)");
export const parametersOf = libc<Pointer>("void *SSL_get0_param(void *)");
const expectedHost = libc<Address>("void *X509_VERIFY_PARAM_get0_host(void *, int)");
const expectedAddress = openssl<Address>("void *X509_VERIFY_PARAM_get1_ip_asc(void *)");

/** The name or the address that the peer's certificate must have. */
export function expectedPeer(ssl: Pointer, wantsAddress: boolean): string | null {
  if (!wantsAddress) return readCString(expectedHost(parametersOf(ssl), 0));
  const address = expectedAddress(parametersOf(ssl));
  return address ? takeCString(address, "read an address") : null;
}

function describeRefusal(ssl: Pointer): string {
  const result = verifyResult(ssl);
  if (result <= X509_V_ERR_UNSPECIFIED) return "the verify callback refused its certificate";
  if (result === X509_V_ERR_HOSTNAME_MISMATCH || result === X509_V_ERR_IP_ADDRESS_MISMATCH) {
    const expected = expectedPeer(ssl, result === X509_V_ERR_IP_ADDRESS_MISMATCH);
    if (expected !== null) return `its certificate is not for ${quoted(expected)} (${readCString(verifyErrorText(result))})`;
  }
  return `its certificate was refused (${readCString(verifyErrorText(result))})`;
}

/**
 * Makes one attempt. Returns OpenSSL's result, or else -SSL_ERROR_WANT_READ or -SSL_ERROR_WANT_WRITE if the socket is not ready.
 * `bytes` must have at least `length` of them.
 */
export function attempt(session: Session, operation: Operation, bytes?: Int8Array, length = 0): number {
  const { call, zero, takesBytes } = operation;
  const ssl = at(session);
  if (session.failure !== undefined && !(operation === READ && session.isStillReadable)) return reportFailure(session, operation);
  if (operation !== READ) flushStdout();
  session.forks = processState.forks;
  const outer = enterCall(session);
  let result: number;
  let error = 0;
  let systemError = 0;
  try {
    clearErrors();
    result = takesBytes ? call(ssl, bytes, length) : call(ssl);
    if (result < 0 || (result === 0 && zero !== "success")) {
      systemError = libcErrno();
      error = getError(ssl, result);
    }
  } finally {
    leaveCall(session, outer);
    takeErrors();
  }
  if (error === 0) return result;
  setField(session, "operation_error", error);
  if (error === SSL_ERROR_WANT_READ || error === SSL_ERROR_WANT_WRITE) return -error;
  if (error === SSL_ERROR_ZERO_RETURN && zero === "end") return 0;
  session.isStillReadable = operation === WRITE && error === SSL_ERROR_SYSCALL;
  session.failure = describeFailure(session, error, result === 0 ? 0 : systemError);
  return reportFailure(session, operation);
}

function reportFailure(session: Session, { action, zero }: Operation): number {
  return session.isCutOff && zero === "end" ? 0 : fail(`cannot ${action}: ${session.failure}`, ERROR_CLASS);
}

function describeFailure(session: Session, error: number, systemError: number): string {
  if (hasError(ERR_LIB_SSL, SSL_R_CERTIFICATE_VERIFY_FAILED)) return describeRefusal(at(session));
  if (hasError(ERR_LIB_SSL, SSL_R_UNEXPECTED_EOF_WHILE_READING)) {
    session.isCutOff = true;
    return "the peer closed the socket";
  }
  if (hasErrors()) return failureReason();
  if (error === SSL_ERROR_ZERO_RETURN) return "the peer closed the connection";
  return systemError === 0 ? "it has no working socket" : errorText((errno.value = systemError));
}

/** The result of an attempt, for a caller that does its own waiting. */
export function resultOrWant(result: number, { action }: Operation): number {
  if (result >= 0) return result;
  const [state, errorClass] = result === -SSL_ERROR_WANT_READ ? ["readable", "WANT_READ"] : ["writable", "WANT_WRITE"];
  return fail(`cannot ${action} until the socket is ${state}`, `${ERROR_CLASS}::SSL_ERROR_${errorClass}`);
}
