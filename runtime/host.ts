// What the runtime needs from whoever started it. This is how it reaches the compiler without importing it.
import type { Runtime } from "./runtime";
import type { BasicType, MethodFunction } from "./types";

/** The exports of a JavaScript file of native methods, by method name. */
export type NativeModule = Record<string, unknown>;

export interface CompileResult {
  /** The class that was compiled, when there were no errors. */
  className?: string;
  /** One rendered diagnostic each. */
  errors: string[];
}

/** Compiles more classes into a running program. It does not run their INIT blocks. */
export interface RuntimeCompiler {
  readonly runtime: Runtime;
  /** The folders that hold `A/B.spvm` for the class `A::B`, in the order searched. The standard library comes after them. */
  searchDirectories: string[];
  compileClass(className: string): CompileResult;
  /** `source` is byte text: a class without a name, or bare statements. */
  compileSource(source: string): CompileResult;
}

export interface Host {
  /** Loads the native methods of a class. Returns undefined when it has no file of them. */
  loadNatives(type: BasicType): NativeModule | undefined;
  /** Builds and loads a class whose native methods are in C, with runtime/c. The result finds them by name. */
  loadC?(type: BasicType): (methodName: string) => MethodFunction;
  /** Compiles a method that nothing reachable called, since JavaScript is about to. Absent in a bundle. */
  demandMethod?(type: BasicType, methodName: string): void;
  /** Compiles the class that lets a JavaScript function stand for a callback interface. Absent in a bundle. */
  demandCallback?(type: BasicType): void;
  /** Why the file of a class's native methods lacks one, if there is more to say than that it does. */
  explainMissingNative?(type: BasicType, methodName: string): string | undefined;
  /** Raises V8's limit on the call stack, if it can. Called at most once. */
  growCallStack?(): void;
  /** The compiler of this runtime. Absent in a bundle. */
  compiler?(): RuntimeCompiler;
  /** A compiler with a runtime of its own and no search directories. Absent in a bundle. */
  newCompiler?(): RuntimeCompiler;
}

export interface SchedulerHooks {
  hasGoroutines(): boolean;
  /** Runs `start` as a goroutine that the event loop drives. */
  runAsync(start: () => unknown): Promise<unknown>;
}

/** Filled in by the scheduler, which only a program that uses goroutines loads. */
export const schedulerHooks: Partial<SchedulerHooks> = {};
