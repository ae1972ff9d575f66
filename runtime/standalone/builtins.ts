// Node's modules and globals in a program that spvmcc built. Elsewhere they are stand-ins, which fail only when called.
// Bundled CommonJS requires this file, so it imports nothing: whatever it imported would be wrapped, and would run slower.

export const isNode = typeof globalThis.process?.versions?.node === "string";

/** The runtime replaces this, to throw an exception of its own. */
export const unsupported = {
  report(message: string): never {
    throw new Error(message);
  },
};

/** The members come from a prototype, which is what a bundler keeps when it turns a module into a namespace. */
function standIn<T>(name: string, known: object = {}): T {
  const get = (_: object, member: string | symbol): unknown => {
    if (typeof member === "symbol" || member === "__esModule") return undefined;
    return () => unsupported.report(`this needs Node, since it uses ${member} of ${name}`);
  };
  return Object.create(new Proxy({}, { get }), Object.getOwnPropertyDescriptors(known));
}

export function builtin<T = unknown>(name: string): T {
  if (!isNode) return standIn(name);
  return globalThis.process.getBuiltinModule ? (globalThis.process.getBuiltinModule(name) as T) : require(name);
}

const WEB_PROCESS = { platform: "browser", arch: "web", argv: [], argv0: "", env: {}, versions: {}, on() {}, once() {} };

/** The build puts these in place of the globals, in the runtime and the standard library. */
export const nodeProcess: NodeJS.Process = isNode ? globalThis.process : standIn("process", WEB_PROCESS);
export const NodeBuffer: BufferConstructor = isNode ? globalThis.Buffer : standIn("Buffer");
