// What a program is compiled from. It is plain data, so it is also the key of the cache.

export type Step =
  /** A class by name. `directories` are searched first from now on. With `source` it needs no file. */
  | { kind: "class"; name: string; directories?: string[]; source?: { file: string; bytes: string } }
  /** A class without a name, or bare statements. `bytes` is byte text. */
  | { kind: "script"; file: string; bytes: string; path?: string; directories?: string[] }
  /** A method that JavaScript is about to call. */
  | { kind: "method"; className: string; name: string }
  /** An interface that JavaScript is about to give a function for. */
  | { kind: "callback"; name: string };

export interface Request {
  /** What can call in: only `main`, JavaScript, or a program that made its own compiler. */
  entry: "main" | "javascript" | "reflection";
  /** The folders that hold `A/B.spvm` for the class `A::B`. */
  directories: string[];
  /** What relative paths are relative to. */
  cwd: string;
  /** Each batch was loaded after the one before it had run. With `main`, the last step has the method. */
  batches: Step[][];
}

/** What was at each path that the compiler looked at: its contents as byte text, or null. */
export type Sources = Map<string, string | null>;
