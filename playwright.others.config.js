import { configFor } from "./e2e/support/config.js";

export default configFor(
  ["e2e/example", "e2e/library"],
  ["SAAS", "PRISMA_8", "CLASSIC", "CACHED", "DEPLOYED"],
);
