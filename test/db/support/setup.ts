// Next's request stores need a global that its server sets.
import "next/dist/server/node-environment-baseline.js";
import { vi } from "vitest";

vi.mock("react", async (real) => ({
  ...(await real()),
  cache: (await import("./render.ts")).cache,
}));
