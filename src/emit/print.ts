// Prints the tree with astring, and records where each piece came from.
import { GENERATOR, generate } from "astring";
import type * as ES from "estree";
import type { Positions } from "#runtime";
import { absoluteName, type MethodDef } from "../check/model";

export interface Origin {
  /** Null for code that belongs to no method, and so is left out of traces. */
  method: MethodDef | null;
  offset: number;
}

/** astring hands a node's `loc.start` to the source map as it is, so that carries the origin. */
export function withOrigin<T extends ES.Node>(node: T, origin: Origin): T {
  return { ...node, loc: { start: origin } };
}

interface State {
  write(code: string, node?: ES.Node): void;
}

type Printer = (this: unknown, node: ES.Node, state: State) => void;

const PRINTERS = GENERATOR as unknown as Record<string, Printer>;

/** astring maps only names and literals. A debugger also needs the start of each statement. */
const generator: Record<string, Printer> = { ...PRINTERS };
for (const type of Object.keys(PRINTERS).filter((name) => /Statement$|^VariableDeclaration$/.test(name))) {
  generator[type] = function (node, state): void {
    if (node.loc) state.write("", node);
    PRINTERS[type].call(this, node, state);
  };
}

export function print(program: ES.Node): { code: string; positions: Positions } {
  const methodIndexes = new Map<MethodDef, number>();
  const table: number[] = [];
  let last: Origin | undefined;
  const addMapping = ({ original, generated }: { original: Origin; generated: ES.Position }): void => {
    const { method, offset } = original;
    if (last?.method === method && last.offset === offset) return;
    last = original;
    if (method && !methodIndexes.has(method)) methodIndexes.set(method, methodIndexes.size);
    const { line, byteColumn } = method ? method.owner.decl.source.position(offset) : { line: 0, byteColumn: 0 };
    table.push(generated.line, generated.column, method ? (methodIndexes.get(method) as number) : -1, line, byteColumn);
  };
  const code = generate(program, { generator: generator as never, sourceMap: { addMapping } as never });
  const methods = [...methodIndexes.keys()].map((method): [string, string] => [absoluteName(method), method.owner.decl.source.name]);
  return { code, positions: { methods, table: table.join(",") } };
}
