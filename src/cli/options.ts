// Reads the command line of `spvm`.

export interface Options {
  includes: string[];
  preloads: string[];
  source?: string;
  buildDirectory?: string;
  /** The script or class to run, then the program's own arguments. */
  operands: string[];
  checkOnly?: boolean;
  emitJs?: boolean;
  force?: boolean;
  help?: boolean;
  isClass?: boolean;
  types?: boolean;
  version?: boolean;
  warnings?: boolean;
}

export class UsageError extends Error {}

export const HELP = `Usage: spvm [OPTIONS] SCRIPT.spvm [--] [ARGUMENTS]
       spvm [OPTIONS] -e SOURCE
       spvm [OPTIONS] --class CLASS [--] [ARGUMENTS]
       spvm [-I DIR] --types FILE_OR_FOLDER...

  -I DIR               Look for the class A::B at DIR/SPVM/A/B.spvm. The first -I wins.
  -e SOURCE            Run SOURCE instead of a file.
  -M CLASS             Load CLASS first.
  -c                   Check the program and run only its INIT and END blocks.
  -w                   Set CommandInfo->WARNING.
  -B, --build-dir DIR  Keep compiled programs under DIR, as SPVM_BUILD_DIR does.
  -f, --force          Compile even if the cache has the program.
      --class          Run the main method of a class, found by its name.
      --emit-js        Print the generated JavaScript instead of running it.
      --types          Write X.d.spvm.ts, the TypeScript declarations, beside each X.spvm.
  -v, --version        Print the version.
  -h, --help           Print this text.

Options are also read after the script's name. Put -- before arguments that could be taken for them.
`;

const FLAGS = new Map<string, keyof Options | null>([
  ["-c", "checkOnly"], ["-w", "warnings"], ["-f", "force"], ["--force", "force"], ["--class", "isClass"], ["--emit-js", "emitJs"],
  ["-v", "version"], ["--version", "version"], ["-h", "help"], ["--help", "help"], ["--types", "types"],
  // The reference shows its C compiler's output with this. There is none to show.
  ["--no-quiet", null],
]);

function setValue(options: Options, name: string, value: string): void {
  if (name === "-I") options.includes.push(value);
  else if (name === "-M") options.preloads.push(value);
  else if (name === "-e") options.source = value;
  else options.buildDirectory = value;
}

export function parseOptions(args: string[]): Options {
  const options: Options = { includes: [], preloads: [], operands: [] };
  for (let index = 0; index < args.length; index++) {
    const arg = args[index];
    if (arg === "--") return { ...options, operands: [...options.operands, ...args.slice(index + 1)] };
    const flag = FLAGS.get(arg);
    const [, name, attached] = /^(-[IMeB]|--build-dir(?==|$))(.*)$/s.exec(arg) ?? [];
    const isAfterScript = options.operands.length > 0;
    if (flag !== undefined) {
      if (flag) Object.assign(options, { [flag]: true });
    } else if (name !== undefined && attached === "") {
      if (++index === args.length) throw new UsageError(`the option ${name} needs a value`);
      setValue(options, name, args[index]);
    } else if (name !== undefined && !isAfterScript) {
      setValue(options, name, name.startsWith("--") ? attached.slice(1) : attached);
    } else if (/^-./.test(arg) && !isAfterScript) {
      throw new UsageError(`unknown option ${arg}`);
    } else {
      options.operands.push(arg);
    }
  }
  return options;
}
