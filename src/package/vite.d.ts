import type { LoadOptions } from "./index.js";

/** A plugin for Vite and Vitest that makes `import MyMath from "./MyMath.spvm"` work. */
declare function spvm(options?: LoadOptions): { name: string };

export = spvm;
