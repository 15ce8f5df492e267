// What the linter, the type checker and the tests read, and git does not hold.
import { generateApp, prepareLibrary } from "./support/prepare.js";
import { run, step } from "./support/run.js";

prepareLibrary();
generateApp();
step("Generating route types and the test schemas' clients");
run("next", ["typegen"]);
run("tsx", ["test/db/support/generate-clients.ts"]);
