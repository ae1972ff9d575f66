// A plugin for Vite and Vitest. A test loads a class as `require` does; an application gets it bundled, without the compiler.
import path from "node:path";
import { DIST, loadCompiler } from "../host/installation";
import type { Step } from "../host/request";
import { searchDirectories, stepForFile } from "../host/steps";
import type { LoadOptions } from "../package/index";
import { Hold } from "./cargo";
import { compile } from "./compile";
import { SourceError } from "./errors";
import { makeScript } from "./script";

interface Context {
  addWatchFile(file: string): void;
  warn(message: string): void;
}

interface Config {
  root: string;
  test?: { browser?: { enabled?: boolean } };
}

/** Its paths are relative, since they end up in the bundle's stack traces. */
function stepFor(file: string, include: string[]): Step {
  const step = stepForFile(file, searchDirectories(include));
  const directories = step.directories?.map((directory) => path.relative("", directory));
  return step.kind === "script" ? { ...step, directories, file: path.relative("", file) } : { ...step, directories };
}

/** Also watches the files that were read, even if they have errors. */
function compileWatched(context: Context, file: string, include: string[]): ReturnType<typeof compile> {
  const watch = (files: string[]): void => files.filter((other) => other !== file).forEach((other) => context.addWatchFile(other));
  try {
    const compiled = compile({ step: stepFor(file, include), extraClasses: [], directories: new Map() }, "javascript");
    watch(compiled.sourceFiles);
    return compiled;
  } catch (error) {
    if (error instanceof SourceError) watch(Array.from(error.message.matchAll(/^(.*\.spvm):\d+:\d+: error:/gm), ([, other]) => path.resolve(other)));
    throw error;
  }
}

async function bundled(context: Context, file: string, include: string[]): Promise<string> {
  const compiled = compileWatched(context, file, include);
  const { checkNativeExports, renderDiagnostic } = loadCompiler();
  const warn = (message: string): void => context.warn(message);
  for (const warning of checkNativeExports(compiled.unit.classes)) warn(renderDiagnostic(warning));
  const inC = compiled.unit.classes.find((info) => info.inC);
  if (inC) throw new Error(`cannot bundle ${inC.name}, whose native methods are in C; build it with spvmcc --class, and import the result`);
  const { text, inputs } = await makeScript({ compiled, format: "mjs", isLibrary: true, warnings: false, hold: new Hold(false), inC, warn });
  for (const input of inputs) if (path.isAbsolute(input) && !input.startsWith(DIST)) context.addWatchFile(input);
  return text;
}

function loaded(context: Context, file: string, include: string[]): string {
  try {
    compileWatched(context, file, include);
  } catch (error) {
    // Loading will report it, unless the test has by then loaded what is missing here.
    if (!(error instanceof SourceError)) throw error;
  }
  const [api, args] = [`${DIST}/index.js`, [file, { include }]].map((value) => JSON.stringify(value));
  return `import { createRequire } from "node:module";\nexport default createRequire(${api})(${api}).loadFile(...${args});\n`;
}

export default function spvm(options: LoadOptions = {}): object {
  let include: string[] = [];
  let isTestInNode = false;
  return {
    name: "spvm-js",
    enforce: "pre",
    configResolved({ root, test }: Config): void {
      include = (options.include ?? []).map((folder) => path.resolve(root, folder));
      isTestInNode = process.env.VITEST !== undefined && !test?.browser?.enabled;
    },
    async load(this: Context, id: string): Promise<{ code: string; moduleType: "js" } | undefined> {
      if (!id.endsWith(".spvm")) return undefined;
      return { code: await (isTestInNode ? loaded : bundled)(this, path.resolve(id), include), moduleType: "js" };
    },
  };
}
