import { currentRuntime, type Instance, type NumberArray, objectArrayOf, setField, Str, STRING_ARRAY } from "#runtime";
import { checked } from "../../os/errors";
import { cString, libc, type Pointer, readCString, readMemory } from "../../os/libc";
import { layoutOf, notSupported } from "../../os/platform";
import { Struct } from "../../os/structs";
import { checkRange, defined, textOf } from "../../support/checks";

function idGetter(name: "getuid" | "geteuid" | "getgid" | "getegid"): () => number {
  return () => (process[name]?.() ?? notSupported(`${name} is not supported on ${process.platform}`)) | 0;
}

function idSetter(name: string): (id: number) => number {
  const set = libc(`int ${name}(int)`);
  return (id) => checked(set(id), `${name} to ${id}`);
}

export const getuid = idGetter("getuid");
export const geteuid = idGetter("geteuid");
export const getgid = idGetter("getgid");
export const getegid = idGetter("getegid");
export const setuid = idSetter("setuid");
export const seteuid = idSetter("seteuid");
export const setgid = idSetter("setgid");
export const setegid = idSetter("setegid");

const cGetgroups = libc("int getgroups(int, void *)");
const cSetgroups = libc("int setgroups(size_t, const void *)");

export function getgroups(size: number, list: NumberArray | null): number {
  if (size !== 0) checkRange(0, size, defined(list, "$list").length, "$list");
  return checked(cGetgroups(size, list && list.store), `fit the groups in ${size} elements`);
}

export function setgroups(groups: NumberArray | null): number {
  const { length, store } = defined(groups, "$groups");
  return checked(cSetgroups(length, store), "set the groups");
}

function stringsAt(address: Pointer): Str[] {
  const strings: Str[] = [];
  for (let next = address; ; next += 8n) {
    const text = readCString(readMemory(next, 8).readBigInt64LE());
    if (text === null) return strings;
    strings.push(new Str(text));
  }
}

/** A call that returns an entry of a database. C reuses the entry's memory, so all of it is copied. */
function lookUp(name: string, parameter: "int" | "const void *" | ""): (key?: number | Str | null) => Instance | null {
  const call = libc<Pointer | null>(`void *${name}(${parameter})`);
  const [structName, className] = name.startsWith("getpw") ? ["passwd", "Sys::User::Passwd"] as const : ["group", "Sys::User::Group"] as const;
  return (key) => {
    const address = key === undefined ? call() : call(typeof key === "number" ? key : cString(textOf(key, "$name"), "$name"));
    if (address === null) return null;
    const entry = new Struct(structName, readMemory(address, layoutOf(structName).size));
    const object = currentRuntime().instantiate(className);
    for (const field in entry.layout.fields) {
      const value = entry.get<number | Pointer>(field);
      if (typeof value === "number") setField(object, field, value);
      else setField(object, field, field === "gr_mem" ? objectArrayOf(STRING_ARRAY, stringsAt(value)) : new Str(readCString(value) ?? ""));
    }
    return object;
  };
}

export const getpwuid = lookUp("getpwuid", "int");
export const getpwnam = lookUp("getpwnam", "const void *");
export const getpwent = lookUp("getpwent", "");
export const setpwent = libc("void setpwent()");
export const endpwent = libc("void endpwent()");
export const getgrgid = lookUp("getgrgid", "int");
export const getgrnam = lookUp("getgrnam", "const void *");
export const getgrent = lookUp("getgrent", "");
export const setgrent = libc("void setgrent()");
export const endgrent = libc("void endgrent()");
