// Calls native methods that were built from C. This is dist/native-runtime.js; it needs no compiler.
//
//   const natives = loadNativeClass(type, bridgeFile, built);    then `natives(name)` is a method for generated code to call
import { type BasicType, encodeUtf8, fail, type MethodFunction } from "#runtime";
import { addon, type Address, loadAddon } from "./bridge";
import { nativeMethod } from "./calls";
import { crossingFor } from "./crossings";
import { viewFrames } from "./frames";
import { type Method, methodTable } from "./members";

/** A built class, as far as loading it goes. */
export interface NativeLibrary {
  /** The shared library. */
  library: string;
  /** The shared libraries of the classes that it links to, which are loaded first. */
  companions: string[];
  /** What the system must provide when it is loaded, named as for `add_lib`. */
  systemLibraries: string[];
  usesCpp: boolean;
}

/** Node exports its own copies of these, which the system's loader would prefer to the ones that a class links. */
const BUNDLED_IN_NODE = /^(?:z|ssl|crypto|uv|cares|zstd|sqlite3|nghttp\d|brotli\w+|icu\w+)$/;

let isStarted = false;

function open(type: BasicType, file: string, isGlobal: boolean, isDeep: boolean): Address {
  const library = addon.open(file, Number(isGlobal), Number(isDeep));
  if (typeof library === "number") return library;
  const help = /symbol/.test(library)
    ? "add the source file or the library that defines it to the config"
    : "install the library, or name its folder with add_lib_dir";
  return fail(`cannot load the native methods of ${type.name}: ${library.replace(`${encodeUtf8(file)}: `, "")}\nhelp: ${help}`);
}

export function loadNativeClass(type: BasicType, bridgeFile: string, built: NativeLibrary): (name: string) => MethodFunction {
  if (!isStarted) {
    loadAddon(bridgeFile);
    viewFrames();
    addon.start(crossingFor);
    isStarted = true;
  }
  // Preferring a class's own libraries would also pass over Node's std::cout, and over an allocator that was preloaded.
  const isDeep = built.systemLibraries.some((name) => BUNDLED_IN_NODE.test(name)) && !built.usesCpp && !process.env.LD_PRELOAD;
  for (const companion of built.companions) open(type, companion, true, false);
  const library = open(type, built.library, false, isDeep);
  return (name) => {
    const symbol = `SPVM__${type.name.replaceAll("::", "__")}__${name}`;
    // Older classes have the prefix twice.
    const invoke = addon.find(library, symbol) ?? addon.find(library, `SPVM__${symbol}`);
    if (invoke) return nativeMethod(methodTable(type).get(name) as Method, invoke);
    const declaration = `${built.usesCpp ? 'extern "C" ' : ""}int32_t ${symbol}(SPVM_ENV* env, SPVM_VALUE* stack)`;
    return fail(`the native method ${type.name}#${name} has no implementation\nhelp: define it as: ${declaration}`);
  };
}
