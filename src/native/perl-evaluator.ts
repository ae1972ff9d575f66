// Runs a parsed config. It can look at files and the environment, but it changes nothing and starts no command.
import fs from "node:fs";
import path from "node:path";
import { BuildError, errorAt, type Node, parsePerl, type PerlSource } from "./perl-parser";

/** Numbers are kept as text. An array or a Map is a reference to one. */
export type Scalar = string | undefined | Scalar[] | Map<string, Scalar> | RegExp | PerlObject;

export abstract class PerlObject {
  readonly fields = new Map<string, Scalar>();
  abstract call(method: string, args: Scalar[]): Scalar;
}

/** Functions by name, and class methods as `Class->method`. Undefined for one that does not exist. */
export type Functions = (name: string) => ((args: Scalar[]) => Scalar) | undefined;

/** A fault of the statement that is running. The evaluator adds its place. */
export class Refusal extends Error {}

export function isTrue(value: Scalar): boolean {
  return value !== undefined && value !== "" && value !== "0";
}

export function textOf(value: Scalar): string {
  if (typeof value === "object") throw new Refusal("expected a string here, but found a reference");
  return value ?? "";
}

export function arrayOf(value: Scalar): Scalar[] {
  if (Array.isArray(value)) return value;
  throw new Refusal(`expected a list in [ ] here, but found ${typeof value === "string" ? `"${value}"` : "something else"}`);
}

export function pairsOf(values: Scalar[]): Map<string, Scalar> {
  return new Map(values.flatMap((key, index) => (index % 2 === 0 ? [[textOf(key), values[index + 1]]] : [])));
}

function truth(value: boolean | undefined): string {
  return value ? "1" : "";
}

function statOf(file: Scalar): fs.Stats | undefined {
  return fs.existsSync(textOf(file)) ? fs.statSync(textOf(file)) : undefined;
}

function die(args: Scalar[]): never {
  throw new Refusal(args.map(textOf).join("").trimEnd() || "the config died");
}

const BUILT_INS: Record<string, (args: Scalar[]) => Scalar> = {
  "!": ([value]) => truth(!isTrue(value)),
  "-e": ([file]) => truth(statOf(file) !== undefined),
  "-d": ([file]) => truth(statOf(file)?.isDirectory()),
  "-f": ([file]) => truth(statOf(file)?.isFile()),
  defined: ([value]) => truth(value !== undefined),
  exists: ([value]) => truth(value !== undefined),
  lc: ([text]) => textOf(text).toLowerCase(),
  join: ([separator, ...parts]) => parts.map(textOf).join(textOf(separator)),
  dirname: ([file]) => path.dirname(textOf(file)),
  basename: ([file]) => path.basename(textOf(file)),
  abs_path: ([file]) => path.resolve(textOf(file)),
  "File::Spec->rel2abs": ([file, base]) => path.resolve(textOf(base), textOf(file)),
  "File::Spec->catfile": (parts) => path.join(...parts.map(textOf)),
  "File::Spec->catdir": (parts) => path.join(...parts.map(textOf)),
  "utf8::is_utf8": ([text]) => truth(/[^\0-\x7f]/.test(textOf(text))),
  warn: (args) => String(fs.writeSync(2, `${args.map(textOf).join("").trimEnd()}\n`)),
  die,
  confess: die,
  croak: die,
};

const SYSTEM_NAMES: Partial<Record<string, string>> = { win32: "MSWin32", sunos: "solaris" };

type Scope = Map<string, Scalar>;

class Evaluator {
  private readonly source: PerlSource;
  private readonly functions: Functions;
  private readonly scopes: Scope[];

  constructor(source: PerlSource, functions: Functions) {
    this.source = source;
    this.functions = functions;
    const environment = new Map(Object.entries(process.env));
    this.scopes = [new Map<string, Scalar>([["$^O", SYSTEM_NAMES[process.platform] ?? process.platform], ["@ARGV", []], ["%ENV", environment]])];
  }

  scalar(node: Node): Scalar {
    const values = this.list(node);
    return isList(node) ? String(values.length) : values.at(-1);
  }

  private list(node: Node): Scalar[] {
    try {
      return this.evaluate(node);
    } catch (error) {
      throw error instanceof Refusal ? errorAt(this.source, node.at, error.message) : error;
    }
  }

  private all(nodes: Node[]): Scalar[] {
    return nodes.flatMap((node) => this.list(node));
  }

  private evaluate(node: Node): Scalar[] {
    switch (node.kind) {
      case "constant": return [node.value];
      case "pattern": return [node.pattern];
      case "variable": return isList(node) ? [...this.arrayAt(node)] : [this.scopeOf(node).get(node.name)];
      case "elements": return [...this.arrayAt(node)];
      case "entry": return [this.hashAt(node.hash).get(textOf(this.scalar(node.key)))];
      case "list": return this.all(node.items);
      case "array": return [this.all(node.items)];
      case "hash": return [pairsOf(this.all(node.items))];
      case "join": return [node.items.map((item) => this.list(item).map(textOf).join(" ")).join("")];
      case "block": return this.inScope(new Map(), () => node.items.map((item) => this.list(item)).at(-1) ?? []);
      case "if": return isTrue(this.scalar(node.test)) ? this.list(node.yes) : node.no ? this.list(node.no) : [];
      case "for": return this.list(node.items).flatMap((item) => this.inScope(new Map([[node.name, item]]), () => this.list(node.body)));
      case "call": return this.call(node.name, node.args);
      case "method": return [this.method(this.scalar(node.invocant), node.name, this.all(node.args))];
      case "binary": return node.operator === "=" ? this.assign(node.left, node.right) : [this.binary(node.operator, node.left, node.right)];
    }
  }

  private inScope(scope: Scope, action: () => Scalar[]): Scalar[] {
    this.scopes.push(scope);
    const values = action();
    this.scopes.pop();
    return values;
  }

  private scopeOf({ name, declares }: Extract<Node, { kind: "variable" }>): Scope {
    if (declares) return (this.scopes.at(-1) as Scope).set(name, name.startsWith("@") ? [] : undefined);
    const scope = this.scopes.findLast((candidate) => candidate.has(name));
    if (scope || name.startsWith("$main::")) return scope ?? this.scopes[0];
    throw new Refusal(`the variable ${name} is not known here`);
  }

  private arrayAt(node: Node): Scalar[] {
    return arrayOf(node.kind === "variable" ? this.scopeOf(node).get(node.name) : this.scalar(node.kind === "elements" ? node.array : node));
  }

  private hashAt(node: Node): Map<string, Scalar> {
    const value = this.scalar(node);
    if (value instanceof PerlObject) return value.fields;
    if (value instanceof Map) return value;
    throw new Refusal("only a hash or an object can be indexed with { }");
  }

  private assign(target: Node, source: Node): Scalar[] {
    const value = isList(target) ? this.list(source) : this.scalar(source);
    if (target.kind === "variable") this.scopeOf(target).set(target.name, value);
    else if (target.kind === "entry") this.hashAt(target.hash).set(textOf(this.scalar(target.key)), value);
    else throw new Refusal("only a variable or an entry of a hash can be assigned");
    return [value];
  }

  private binary(operator: string, leftNode: Node, rightNode: Node): Scalar {
    const left = this.scalar(leftNode);
    if (operator === "&&" ? !isTrue(left) : operator === "||" ? isTrue(left) : operator === "//" && left !== undefined) return left;
    const right = this.scalar(rightNode);
    switch (operator) {
      case ".": return textOf(left) + textOf(right);
      case "eq": case "ne": return truth((textOf(left) === textOf(right)) === (operator === "eq"));
      case "==": case "!=": return truth((Number(textOf(left)) === Number(textOf(right))) === (operator === "=="));
      case "=~": case "!~":
        if (!(right instanceof RegExp)) throw new Refusal(`${operator} needs a pattern such as /linux/ on its right`);
        return truth(right.test(textOf(left)) === (operator === "=~"));
      default: return right;
    }
  }

  private call(name: string, nodes: Node[]): Scalar[] {
    if (name === "push" || name === "unshift") return [String(this.arrayAt(nodes[0])[name](...this.all(nodes.slice(1))))];
    if (name !== "split") return [this.invoke(name, name === "!" ? [this.scalar(nodes[0])] : this.all(nodes))];
    const [separator, text] = this.all(nodes);
    const parts = separator === " "
      ? textOf(text).trim().split(/\s+/)
      : textOf(text).split(separator instanceof RegExp ? separator : textOf(separator));
    return parts.slice(0, parts.findLastIndex((part) => part !== "") + 1);
  }

  private method(invocant: Scalar, name: string, args: Scalar[]): Scalar {
    if (invocant instanceof PerlObject) return invocant.call(name, args);
    if (typeof invocant === "string") return this.invoke(`${invocant}->${name}`, args);
    throw new Refusal(`cannot call the method ${name} on something that is no object`);
  }

  private invoke(name: string, args: Scalar[]): Scalar {
    const short = name.replace(/^(?:File::Basename|Cwd|Carp)::/, "");
    const implementation = Object.hasOwn(BUILT_INS, short) ? BUILT_INS[short] : this.functions(name);
    if (!implementation) throw new Refusal(`${name} is not among the functions that a config may call`);
    return implementation(args);
  }
}

function isList(node: Node): boolean {
  return node.kind === "elements" || (node.kind === "variable" && node.name.startsWith("@"));
}

/** The value of the file's last statement. */
export function evaluateFile(file: string, functions: Functions): Scalar {
  let text: string;
  try {
    text = fs.readFileSync(file, "utf8");
  } catch (error) {
    throw new BuildError(`cannot read the config ${file}: ${(error as NodeJS.ErrnoException).code}`);
  }
  const source = { file, text };
  return new Evaluator(source, functions).scalar(parsePerl(source));
}
