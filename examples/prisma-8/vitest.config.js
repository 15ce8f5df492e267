export default {
  test: {
    include: ["test/*.test.ts"],
    // Next's request stores need a global that its server sets.
    setupFiles: "next/dist/server/node-environment-baseline.js",
    testTimeout: 60_000,
  },
};
