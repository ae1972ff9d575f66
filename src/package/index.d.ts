/** Something that the compiler found, as data. */
export interface Diagnostic {
  message: string;
  file: string;
  /** From 1, or 0 when it has no place in a source. */
  line: number;
  /** From 1, in characters. */
  column: number;
  /** The source line. */
  excerpt: string;
  /** Spaces and carets that mark the place when printed under `excerpt`. */
  marker: string;
  /** Each starts with `help:` or `note:`. */
  notes: string[];
}

export interface LoadOptions {
  /** As with `spvm -I DIR`, the class `A::B` is looked for at `DIR/SPVM/A/B.spvm`. */
  include?: readonly string[];
}

export interface SourceOptions extends LoadOptions {
  /** What messages and stack traces call the source. */
  file?: string;
}

export interface Compiled {
  /** The errors. There are none if the program is valid. */
  diagnostics: Diagnostic[];
  /** Where the files of native methods disagree with the declarations. */
  warnings: Diagnostic[];
  /** The generated JavaScript, for reading, if there are no errors. */
  code?: string;
}

// oxlint-disable-next-line no-explicit-any -- `spvm --types` gives exact types
type Value = any;

export interface SpvmMethod {
  (...args: unknown[]): Value;
  /** Runs the method as a goroutine, while the event loop goes on. */
  async(...args: unknown[]): Promise<Value>;
}

/** A class, with its public class methods. */
export type SpvmClass = Record<string, SpvmMethod>;

/** Loads the class in a file, and runs its INIT blocks. Throws a CompileError. */
export function loadFile<T = SpvmClass>(file: string | URL, options?: LoadOptions): T;

/** Loads a class by name, from the search directories or the standard library. */
export function loadClass<T = SpvmClass>(name: string, options?: LoadOptions): T;

/** Loads a class, with or without a name. Bare statements become the method `main`. */
export function loadSource<T = SpvmClass>(source: string, options?: SourceOptions): T;

/** Compiles a file as a program of its own, and runs nothing. */
export function compileFile(file: string | URL, options?: LoadOptions): Compiled;

/** Compiles a source as a program of its own, and runs nothing. */
export function compileSource(source: string, options?: SourceOptions): Compiled;

/** Adds search directories for all that is loaded from now on, also by `require` and `import`. */
export function include(...directories: string[]): void;

/** The exact bytes of a string that came from SPVM, even if they are not UTF-8. In Node it is a Buffer. */
export function toBytes(string: string): Uint8Array;

/** Gives a value an SPVM type, such as `string[]`, `Float` or `Callback`, for a place that is declared only as `object`. */
export function withType(type: string, value: unknown): object | null;

/** Lets a native method hold on to an object after it returns. `Symbol.dispose` lets go. */
export function keep<T extends object>(object: T): T;

/** The program has errors. The message is their rendering. */
export class CompileError extends Error {
  private constructor();
  readonly diagnostics: Diagnostic[];
}

/** An SPVM exception. The stack has the SPVM frames. */
export class SpvmError extends Error {
  private constructor();
  /** The name of the SPVM error class, such as `Error::System`. */
  readonly errorClass: string;
}
