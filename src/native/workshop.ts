// The folder that one class is built in. Each product is remembered with its command and every file that went into it.
// A product's name comes from those, and it appears by renaming, so any number of processes can share the folder.
import fs from "node:fs";
import path from "node:path";
import { type Compilation, isNvcc, type Linking } from "./commands";
import { BuildError } from "./perl-parser";

/** A file as it was. While `stamp` is the same it is not read again. */
interface Input {
  file: string;
  stamp: string;
  digest: string;
}

interface Product {
  file: string;
  stamp: string;
  inputs: Input[];
}

const HOUR_MS = 3_600_000;
const RECORD = "products.json";

function stampOf(file: string): string {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}` : "";
}

// These modules take a while to load, and a run that builds nothing needs neither.
function digestOf(contents: string | Buffer): string {
  return (require("node:crypto") as typeof import("node:crypto")).createHash("sha256").update(contents).digest("hex").slice(0, 24);
}

function run([tool, ...args]: string[], failure: string): void {
  const expandable = isNvcc(tool) && args.find((argument) => /[$`]/.test(argument));
  if (expandable) throw new BuildError(`${failure}: nvcc hands its arguments to a shell, which would expand the $ or \` in ${expandable}`);
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  const { error, status, stdout, stderr } = spawnSync(tool, args, { encoding: "utf8", stdio: ["ignore", "pipe", "pipe"], maxBuffer: 2 ** 28 });
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ENOENT") {
    const help = "help: install it, or name another compiler in the config or in CC and CXX";
    throw new BuildError(`${failure}: the command "${tool}" was not found\n${help}`);
  }
  if (error) throw new BuildError(`${failure}: cannot run "${tool}": ${error.message}`);
  const shown = [tool, ...args].map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : JSON.stringify(word))).join(" ");
  if (status !== 0) throw new BuildError(`${failure}:\n${(stdout + stderr).trimEnd()}\nnote: the command was: ${shown}`);
}

/** The files in the rule that a compiler writes for make. */
function prerequisites(rule: string): string[] {
  const names = rule.replaceAll("\\\n", " ").replace(/^.*?:\s/, "").match(/(?:\\.|\S)+/g) ?? [];
  return names.map((name) => path.resolve(name.replace(/\\([ #])|\$(\$)/g, "$1$2")));
}

export class Workshop {
  private readonly folder: string;
  private readonly products: Map<string, Product>;
  private readonly used = new Map<string, Product>();
  private isChanged = false;

  constructor(folder: string, rebuilds: boolean) {
    this.folder = folder;
    this.products = new Map(rebuilds ? [] : this.readRecord());
  }

  /** Returns the object file. */
  compile({ source, command }: Compilation): string {
    return this.make([...command, source], `${path.basename(source)}.o`, (output) => {
      const rule = `${output}.d`;
      try {
        run([...command, "-MMD", "-MF", rule, "-c", source, "-o", output], `cannot compile ${source}`);
        return fs.existsSync(rule) ? prerequisites(fs.readFileSync(rule, "utf8")) : [source];
      } finally {
        fs.rmSync(rule, { force: true });
      }
    });
  }

  /** Returns the shared library. */
  link({ command, libraries, inputs }: Linking, objects: string[], name: string): string {
    return this.make([...command, ...objects, ...libraries], name, (output) => {
      run([...command, "-o", output, ...objects, ...libraries], `cannot link ${name}`);
      return inputs;
    });
  }

  /** Whether a product that was asked for so far was made from this file. */
  hasRead(file: string): boolean {
    return [...this.used.values()].some(({ inputs }) => inputs.some((input) => input.file === file));
  }

  /** After a build that failed, the products that it did not get to are still worth keeping. */
  forgetUnused(): void {
    for (const key of this.products.keys()) if (!this.used.has(key)) this.products.delete(key);
  }

  /** Remembers what was built, and removes what has long been replaced. */
  close(): void {
    if (!this.isChanged) return;
    const temporary = this.temporaryName(RECORD);
    fs.writeFileSync(temporary, JSON.stringify([...this.products]), { mode: 0o600 });
    fs.renameSync(temporary, path.join(this.folder, RECORD));
    const kept = new Set([RECORD, ...[...this.products.values()].map(({ file }) => path.basename(file))]);
    for (const file of fs.readdirSync(this.folder).filter((name) => !kept.has(name)).map((name) => path.join(this.folder, name))) {
      if (Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > HOUR_MS) fs.rmSync(file, { force: true });
    }
  }

  private make(command: string[], name: string, produce: (output: string) => string[]): string {
    const key = JSON.stringify(command);
    let product = this.products.get(key);
    if (!product || stampOf(product.file) !== product.stamp || !product.inputs.every((input) => this.isCurrent(input))) {
      product = this.produce(key, name, produce);
      this.products.set(key, product);
      this.isChanged = true;
    }
    this.used.set(key, product);
    return product.file;
  }

  private produce(key: string, name: string, produce: (output: string) => string[]): Product {
    const temporary = this.temporaryName(name);
    const start = Date.now();
    try {
      const inputs = produce(temporary).map((file): Input => {
        // There is no telling which version of a file was read if it changed meanwhile.
        const isSettled = fs.statSync(file).ctimeMs < start;
        return isSettled ? { file, stamp: stampOf(file), digest: digestOf(fs.readFileSync(file)) } : { file, stamp: "?", digest: temporary };
      });
      const file = path.join(this.folder, `${digestOf(key + inputs.map(({ digest }) => digest).join())}-${name}`);
      fs.chmodSync(temporary, 0o700);
      fs.renameSync(temporary, file);
      return { file, stamp: stampOf(file), inputs };
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  }

  private isCurrent(input: Input): boolean {
    const stamp = stampOf(input.file);
    if (stamp === input.stamp) return true;
    if (stamp === "" || digestOf(fs.readFileSync(input.file)) !== input.digest) return false;
    input.stamp = stamp;
    return (this.isChanged = true);
  }

  private temporaryName(name: string): string {
    return path.join(this.folder, `new-${process.pid}-${Math.random().toString(36).slice(2)}-${name}`);
  }

  private readRecord(): Map<string, Product> {
    try {
      return new Map(JSON.parse(fs.readFileSync(path.join(this.folder, RECORD), "utf8")));
    } catch {
      return new Map();
    }
  }
}
