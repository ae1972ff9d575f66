// Settings that C reaches through macros around `SSL_ctrl` and `SSL_CTX_ctrl`.
import { fail } from "#runtime";

/** The `SSL_CTRL_` commands of <openssl/ssl.h>. */
export const CONTROL = { extraChainCert: 14, mode: 33, serverNameCallback: 53, serverName: 55, clearMode: 78, groups: 92, minVersion: 123 };

const SSL_MODE_ASYNC = 0x100n;

/** In asynchronous mode OpenSSL would keep our buffers between calls, and call back from a stack of its own. */
export function allowedMode(mode: bigint): bigint {
  return mode & SSL_MODE_ASYNC ? fail(`the mode ${mode} includes SSL_MODE_ASYNC, which is not supported`) : mode;
}
