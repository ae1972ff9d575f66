import { DOUBLE_ARRAY, fail, INT_ARRAY, LONG_ARRAY, type NumberArray, setNumber, Str } from "#runtime";
import { quoted, textOf } from "../../support/checks";

const UNIX = ["__GNUC__", "__unix", "__unix__"];

/** By `process.platform`. */
const MACROS: Record<string, string[]> = {
  linux: [...UNIX, "__linux", "__linux__"],
  darwin: ["__GNUC__", "__clang__", "__APPLE__", "__MACH__"],
  win32: ["_WIN32", "WIN32", ...(process.arch === "ia32" ? [] : ["_WIN64"])],
  freebsd: [...UNIX, "__FreeBSD__"],
  netbsd: [...UNIX, "__NetBSD__"],
  openbsd: [...UNIX, "__OpenBSD__"],
  sunos: [...UNIX, "__sun", "__solaris"],
};

const KNOWN = new Set([
  ...Object.values(MACROS).flat(), "__BORLANDC__", "__INTEL_COMPILER", "_WIN64", "_WINDOWS", "_CONSOLE", "WINVER", "_WIN32_WINDOWS",
  "_WIN32_WINNT", "WINCEOSVER", "__CYGWIN__", "__CYGWIN32__", "__MINGW32__", "__MINGW64__",
]);

export function defined(macro: Str | null, slot: NumberArray | null): number {
  const name = textOf(macro, "$macro_name");
  if (!KNOWN.has(name)) fail(`${quoted(name)} is not one of the macros that Sys::OS knows`);
  if (slot && ![INT_ARRAY, LONG_ARRAY, DOUBLE_ARRAY].includes(slot.type)) {
    fail(`$value_ref must be int[], long[] or double[], but it is ${slot.type.name}`);
  }
  if (!MACROS[process.platform]?.includes(name)) return 0;
  if (slot) setNumber(slot, 0, slot.type === LONG_ARRAY ? 1n : 1);
  return 1;
}

export function _name(): Str {
  return new Str(({ win32: "MSWin32", sunos: "solaris" } as Record<string, string>)[process.platform] ?? process.platform);
}
