import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "#runtime": new URL("runtime/index.ts", import.meta.url).pathname } },
  test: { include: ["test/*.test.js"], globalSetup: "test/support/run-folder.js", testTimeout: 120_000, hookTimeout: 240_000, maxConcurrency: 2 },
});
