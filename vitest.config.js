import { join } from "node:path";
import { defineConfig } from "vitest/config";

const lib = join(import.meta.dirname, "lib");

const project = (name, include, more) => ({
  extends: true,
  test: { name, include: [include], ...more },
});

export default defineConfig({
  resolve: {
    alias: [
      { find: /^to-param$/, replacement: `${lib}/index.ts` },
      { find: /^to-param\/([\w-]+)$/, replacement: `${lib}/$1/index.ts` },
    ],
  },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
    projects: [
      project("unit", "lib/**/*.test.{ts,tsx}"),
      project("generator", "test/generator/**/*.test.ts"),
      project("cli", "test/cli/**/*.test.ts"),
      project("docs", "test/docs/**/*.test.ts"),
      project("package", "test/package/**/*.test.ts"),
      project("compile-errors", "test/compile-errors/*.test.ts"),
      project("release", "test/release/*.test.ts"),
      // The files share their databases, so they take turns.
      project("db", "test/db/**/*.test.ts", {
        globalSetup: "test/db/support/global-setup.ts",
        // Next's request stores need a global that its server sets.
        setupFiles: "next/dist/server/node-environment-baseline.js",
        fileParallelism: false,
        testTimeout: 300_000,
      }),
    ],
  },
});
