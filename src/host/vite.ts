// A plugin for Vite and Vitest.
import path from "node:path";
import type { LoadOptions } from "../package/index";
import { DIST } from "./installation";
import { CompileError, Session } from "./session";
import { searchDirectories, stepForFile } from "./steps";

interface Context {
  addWatchFile(file: string): void;
}

/** The files that a class is made from, as far as they can be found. Loading it will report any errors. */
function sourcesOf(file: string, include: string[]): string[] {
  const session = new Session("javascript", []);
  try {
    session.compile([stepForFile(file, searchDirectories(include))]);
    return session.sourceFiles;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return error.diagnostics.map((diagnostic) => diagnostic.file).filter((other) => path.isAbsolute(other));
  }
}

export default function spvm(options: LoadOptions = {}): object {
  let include: string[] = [];
  return {
    name: "spvm-js",
    enforce: "pre",
    configResolved({ root }: { root: string }): void {
      include = (options.include ?? []).map((folder) => path.resolve(root, folder));
    },
    load(this: Context, file: string): { code: string; map: null } | undefined {
      if (!file.endsWith(".spvm")) return undefined;
      for (const source of sourcesOf(file, include)) if (source !== file) this.addWatchFile(source);
      const [api, args] = [`${DIST}/index.js`, [file, { include }]].map((value) => JSON.stringify(value));
      return { code: `import { createRequire } from "node:module";\nexport default createRequire(${api})(${api}).loadFile(...${args});\n`, map: null };
    },
  };
}
