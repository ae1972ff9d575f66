import { existsSync } from "node:fs";
import type { ClassInfo } from "#runtime";

/** The JavaScript file beside a user's class, which has its native methods. */
export function nativeFileOf({ path }: ClassInfo): string | undefined {
  if (!path?.endsWith(".spvm")) return undefined;
  return [".js", ".cjs", ".mjs"].map((extension) => path.slice(0, -".spvm".length) + extension).find((file) => existsSync(file));
}
