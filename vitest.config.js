import { join } from "node:path";
import { defineConfig } from "vitest/config";

const lib = join(import.meta.dirname, "lib");

export default defineConfig({
  resolve: {
    alias: [
      { find: /^to-param$/, replacement: `${lib}/core/index.ts` },
      { find: /^to-param\/(\w+)$/, replacement: `${lib}/$1/index.ts` },
    ],
  },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [{ extends: true, test: { name: "unit", include: ["lib/**/*.test.{ts,tsx}"] } }],
  },
});
