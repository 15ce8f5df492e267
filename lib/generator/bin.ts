#!/usr/bin/env node
export {};

// Prisma sets this variable when it starts a generator. Each path loads only its own code.
if (process.env.PRISMA_GENERATOR_INVOCATION) {
  const { generate } = await import("./generate.ts");
  const { serveGenerator } = await import("./protocol.ts");
  await serveGenerator(generate);
} else {
  const { main } = await import("../cli/main.ts");
  await main(process.argv.slice(2));
}
