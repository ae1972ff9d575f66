#!/usr/bin/env node
// The `spvmcc` command.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { ShipError, SourceError } from "../ship/errors";
import { type Order, ship } from "../ship/ship";
import { FAILURE, stepForOperand, USAGE_FAILURE, versionLine } from "./command";
import { UsageError } from "./options";

const HELP = `Usage: spvmcc [OPTIONS] -o OUTPUT SCRIPT.spvm
       spvmcc [OPTIONS] -o OUTPUT --class CLASS

  -o, --output OUTPUT          NAME.cjs or NAME.mjs is one JavaScript file. Any other name is an executable.
  -I DIR                       Look for the class A::B at DIR/SPVM/A/B.spvm. The first -I wins.
      --class                  Build a class: a library as a JavaScript file, or its main method as an executable.
  -M CLASS                     Load CLASS first, and keep all its methods for JavaScript. -Mblib is -I blib/lib.
      --build-spvm-archive     Make OUTPUT an archive of the program's classes: a folder, or NAME.tar.gz.
      --use-spvm-archive PATH  Look for classes in an archive too.
  -m, --mode MODE              Read SCRIPT.MODE.config instead of SCRIPT.config.
      --no-config              Accepted for the reference's sake. A config is never needed.
      --object-file FILE       Link FILE into the classes that are written in C.
  -B, --build-dir DIR          Build those classes under DIR, as SPVM_BUILD_DIR does.
  -f, --force                  Build them even if the cache has them.
  -w                           Set CommandInfo->WARNING in the program.
  -q, --quiet                  Print no warnings.
  -v, --version                Print the version.
  -h, --help                   Print this text.
`;

const OPTIONS = {
  output: { type: "string", short: "o" },
  I: { type: "string", short: "I", multiple: true },
  class: { type: "boolean" },
  M: { type: "string", short: "M", multiple: true },
  "build-spvm-archive": { type: "boolean" },
  "use-spvm-archive": { type: "string", multiple: true },
  mode: { type: "string", short: "m" },
  "no-config": { type: "boolean" },
  "object-file": { type: "string", multiple: true },
  "build-dir": { type: "string", short: "B" },
  force: { type: "boolean", short: "f" },
  w: { type: "boolean", short: "w" },
  quiet: { type: "boolean", short: "q" },
  version: { type: "boolean", short: "v" },
  help: { type: "boolean", short: "h" },
} as const;

/** Node's own messages for these mistakes speak of its API, so they are looked for first. */
function checkOptions(args: string[]): void {
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(OPTIONS, name) || /^--.$/.test(rawName)) throw new UsageError(`unknown option ${rawName}`);
    const takesValue = OPTIONS[name as keyof typeof OPTIONS].type === "string";
    if (takesValue && (!value || (!inlineValue && value.startsWith("-")))) throw new UsageError(`the option ${rawName} needs a value`);
    if (!takesValue && value !== undefined) throw new UsageError(`the option ${rawName} takes no value, but is given "${value}"`);
  }
}

function formatOf(output: string): Order["format"] {
  const extension = path.extname(output);
  if (extension === ".cjs" || extension === ".mjs") return extension === ".cjs" ? "cjs" : "mjs";
  if (extension === ".js") throw new UsageError(`${output} could be either kind of module; end its name with .cjs or .mjs`);
  if (/\.(?:tar\.gz|tgz)$/.test(output)) throw new UsageError(`${output} is the name of an archive; add --build-spvm-archive to make one`);
  if (extension === ".spvm") throw new UsageError(`the output ${output} is named like a source file`);
  return "executable";
}

async function run(args: string[]): Promise<void> {
  checkOptions(args);
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.help || values.version) return void process.stdout.write(values.help ? HELP : versionLine());
  const isArchive = values["build-spvm-archive"];
  const output = values.output ?? (isArchive && positionals.length === 2 ? positionals.shift() : undefined);
  if (positionals.length === 0) throw new UsageError("give a script to build; spvmcc --help lists the options");
  if (positionals.length > 1) throw new UsageError(`give one script or class to build, not ${positionals.join(", ")}`);
  if (output === undefined) throw new UsageError("name the output with -o");
  if (values.mode !== undefined && !/^[\w-]+$/.test(values.mode)) {
    throw new UsageError(`a mode is letters, digits, _ and -, but it is "${values.mode}"`);
  }
  const missing = values["object-file"]?.find((file) => !fs.existsSync(file));
  if (missing !== undefined) throw new UsageError(`cannot read ${missing}: there is no such file`);
  if (values["build-dir"] !== undefined) process.env.SPVM_BUILD_DIR = values["build-dir"];
  return ship({
    step: stepForOperand(positionals[0], values.class),
    output,
    format: isArchive ? "archive" : formatOf(output),
    includes: [...(values.I ?? []), ...(values.M?.includes("blib") ? ["blib/lib"] : [])],
    extraClasses: values.M?.filter((name) => name !== "blib") ?? [],
    archives: values["use-spvm-archive"] ?? [],
    objectFiles: values["object-file"] ?? [],
    mode: values.mode,
    rebuilds: values.force === true,
    warnings: values.w === true,
    warn: (message) => values.quiet || console.error(message),
  });
}

run(process.argv.slice(2)).catch((error: Error) => {
  if (!(error instanceof ShipError) && !(error instanceof UsageError) && !("syscall" in error)) throw error;
  console.error(error instanceof SourceError ? error.message : `spvmcc: ${error.message}`);
  process.exitCode = error instanceof UsageError ? USAGE_FAILURE : FAILURE;
});
