// The ES module hook. It runs in a thread of its own, so it only hands the file to `require`, which has the runtime.

const SOURCE = `import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
export default createRequire(import.meta.url)(fileURLToPath(import.meta.url));
`;

export function load<Context, Result>(url: string, context: Context, next: (url: string, context: Context) => Result): Result | object {
  const isImport = !(context as { conditions?: string[] }).conditions?.includes("require");
  return isImport && new URL(url).pathname.endsWith(".spvm") ? { format: "module", source: SOURCE, shortCircuit: true } : next(url, context);
}
