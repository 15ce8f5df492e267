// What the linter, the type checker and the tests read, and git does not hold.
import { EXAMPLE, generateApp, generateExample, prepareLibrary } from "./support/prepare.js";
import { generatePrisma8Example, PRISMA_8_EXAMPLE } from "./support/prisma-8-example.js";
import { run, step } from "./support/run.js";

prepareLibrary();
generateApp();
generateExample();
generatePrisma8Example();
step("Generating route types and the test schemas' clients");
for (const directory of [".", EXAMPLE, PRISMA_8_EXAMPLE]) run("next", ["typegen", directory]);
run("tsx", ["test/db/support/generate-clients.ts"]);
