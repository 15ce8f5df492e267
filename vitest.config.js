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
    // `npm test` runs the database tests beside the rest, which must not hold those up.
    maxWorkers: "50%",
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
        setupFiles: "test/db/support/setup.ts",
        fileParallelism: false,
        // Loading the library and the clients anew for each file would take a third of a short run.
        isolate: Boolean(process.env.FULL_SWEEP),
        testTimeout: 300_000,
      }),
    ],
  },
});
