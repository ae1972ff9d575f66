// A Jest transformer. The module that it makes loads the class when a test runs, so Jest's cache can never be stale.
import type { LoadOptions } from "../package/index";
import { DIST } from "./installation";

export function process(_source: string, file: string, { transformerConfig }: { transformerConfig?: LoadOptions }): { code: string } {
  const [api, args] = [`${DIST}/index.js`, [file, { include: transformerConfig?.include }]].map((value) => JSON.stringify(value));
  return { code: `module.exports = require(${api}).loadFile(...${args});\n` };
}
