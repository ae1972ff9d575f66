// Expands the standard library's per-type families, so that each has one source.
//
// The lines between `#each byte short int` and `#end` are repeated for each type. In a file with one of these words
// in its path, an `#each` on the first line makes one file for each type. These words are replaced:
//   __type__  byte      __Type__  Byte      __TYPE__  BYTE
//   __wide__  the type, but int for byte and short      __size__  its size in bytes
//   __initial__  its first letter      __suffix__  f for float, as in C's sinf, and otherwise nothing
// A line that ends in `#only byte short` is kept for those types alone.

const SIZES = { byte: 1, short: 2, int: 4, long: 8, float: 4, double: 8 };

function substitute(text, type) {
  const words = {
    type,
    Type: type[0].toUpperCase() + type.slice(1),
    TYPE: type.toUpperCase(),
    wide: type === "byte" || type === "short" ? "int" : type,
    size: SIZES[type],
    initial: type[0],
    suffix: type === "float" ? "f" : "",
  };
  return text
    .replace(/^(.*?) *#only (.*)\n/gm, (_, line, types) => (types.split(" ").includes(type) ? `${line}\n` : ""))
    .replace(/__(type|Type|TYPE|wide|size|initial|suffix)__/g, (_, word) => words[word]);
}

/** Returns `[path, source]` for each file that a library source stands for. */
export function expandFamily(path, source) {
  if (/__\w+__/.test(path)) {
    const [header, types] = /^#each (.*)\n/.exec(source);
    return types.split(" ").map((type) => [substitute(path, type), substitute(source.slice(header.length), type)]);
  }
  const expanded = source.replace(/^ *#each (.*)\n([^]*?)^ *#end\n/gm, (_, types, body) =>
    types.split(" ").map((type) => substitute(body, type)).join("\n"));
  return [[path, expanded]];
}
