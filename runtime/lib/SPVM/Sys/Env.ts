// process.env is C's own environment, but only for UTF-8. Other bytes go through libc.
import { decodeUtf8, encodeUtf8, Str } from "#runtime";
import { textWithoutNul } from "../../os/buffers";
import { checked, systemError } from "../../os/errors";
import { cString, libc, type Pointer, readCString } from "../../os/libc";
import { C, platform } from "../../os/platform";
import { quoted } from "../../support/checks";

export { windowsMethod as nativeNamed } from "../../os/windows";

const cGetenv = libc<Pointer | null>("void *getenv(const void *)");
const cSetenv = libc("int setenv(const void *, const void *, int)");
const cUnsetenv = libc("int unsetenv(const void *)");

function needsLibc(unicode: string): boolean {
  return platform !== undefined && unicode.includes("\ufffd");
}

function validName(name: Str | null): string {
  const text = textWithoutNul(name, "$name");
  return text === "" || text.includes("=") ? systemError(`name an environment variable ${quoted(text)}`, C.EINVAL) : text;
}

export function getenv(name: Str | null): Str | null {
  const text = textWithoutNul(name, "$name");
  const key = decodeUtf8(text);
  const value = Object.hasOwn(process.env, key) ? process.env[key] : undefined;
  const found = needsLibc(key + value) ? readCString(cGetenv(cString(text, "$name"))) : value && encodeUtf8(value);
  return typeof found === "string" ? new Str(found) : null;
}

export function setenv(name: Str | null, value: Str | null, overwrites: number): number {
  const key = validName(name);
  const text = textWithoutNul(value, "$value");
  if (needsLibc(decodeUtf8(`${key}=${text}`))) return checked(cSetenv(cString(key, "$name"), cString(text, "$value"), overwrites), `set ${key}`);
  if (overwrites || getenv(name) === null) process.env[decodeUtf8(key)] = decodeUtf8(text);
  return 0;
}

export function unsetenv(name: Str | null): number {
  const key = validName(name);
  if (needsLibc(decodeUtf8(key))) return checked(cUnsetenv(cString(key, "$name")), `unset ${key}`);
  delete process.env[decodeUtf8(key)];
  return 0;
}
