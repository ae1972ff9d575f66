import { Str } from "#runtime";
import { libc, type Pointer, readCString } from "../../../os/libc";

const versionText = libc<Pointer>("void *OpenSSL_version(int)");

export const OPENSSL_VERSION_TEXT = (): Str => new Str(readCString(versionText(0)) as string);
export const OPENSSL_VERSION_NUMBER = libc("int OpenSSL_version_num()");
export const OPENSSL_VERSION_MAJOR = libc("int OPENSSL_version_major()");
export const OPENSSL_VERSION_MINOR = libc("int OPENSSL_version_minor()");
export const OPENSSL_VERSION_PATCH = libc("int OPENSSL_version_patch()");
