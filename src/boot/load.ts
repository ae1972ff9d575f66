// Loads the package's own files faster than `require` does: with no search, and from V8's code cache where the build
// made one. A cache for another version of V8 is refused by V8, and the file is then compiled as usual.
import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, resolve, sep } from "node:path";
import { Script } from "node:vm";

/** What has been loaded here, for the build to make code caches from. */
export const scripts = new Map<string, Script>();

/** Loads a file of this folder. Node's own `require` finds it loaded afterwards. */
export function load(name: string): unknown {
  const file = resolve(__dirname, name);
  const known = require.cache[file];
  if (known) return known.exports;
  const cachedData = existsSync(`${file}.cache`) ? readFileSync(`${file}.cache`) : undefined;
  const script = new Script(`(function (exports, require, module, __filename, __dirname) {${readFileSync(file, "utf8")}\n})`, { filename: file, cachedData });
  scripts.set(file, script);
  const folder = dirname(file);
  const requireFrom = (id: string): unknown => {
    const resolved = id.startsWith(".") || isAbsolute(id) ? resolve(folder, id) : id;
    return resolved.startsWith(__dirname + sep) && resolved.endsWith(".js") ? load(resolved) : require(resolved);
  };
  const module = { id: file, filename: file, exports: {}, children: [], paths: [], loaded: true };
  require.cache[file] = module as never;
  try {
    script.runInThisContext()(module.exports, Object.assign(requireFrom, require), module, file, folder);
  } catch (error) {
    delete require.cache[file];
    throw error;
  }
  return module.exports;
}
