import { freePort, serveNext } from "./support/next-server.js";
import {
  EXAMPLE,
  generateApp,
  generateExample,
  prepareDatabase,
  prepareExampleDatabase,
  prepareLibrary,
  prepareSecret,
} from "./support/prepare.js";
import {
  generatePrisma8Example,
  PRISMA_8_EXAMPLE,
  startPrisma8Database,
} from "./support/prisma-8-example.js";
import { run, step } from "./support/run.js";

const isDev = process.argv.includes("--dev");
const EXAMPLES = {
  "--example": {
    directory: EXAMPLE,
    steps: [generateExample, prepareExampleDatabase, () => prepareSecret(EXAMPLE)],
  },
  "--prisma-8": {
    directory: PRISMA_8_EXAMPLE,
    steps: [generatePrisma8Example, startPrisma8Database],
  },
};
const {
  directory,
  home = "/",
  steps,
} = EXAMPLES[process.argv.find((flag) => flag in EXAMPLES)] ?? {
  directory: ".",
  home: "/event_groups",
  steps: [generateApp, prepareDatabase, () => prepareSecret(".")],
};
const asked = process.env.PORT || "3000";

// Found out now, not after a minute of building.
const port = await freePort(Number(asked)).catch(({ code }) => {
  console.error(`Can't listen on port ${asked} (${code}). Choose another, as in PORT=3001.`);
  process.exit(1);
});

prepareLibrary();
for (const prepare of steps) Object.assign(process.env, (await prepare())?.env);
if (!isDev) {
  step("Building the app");
  run("next", ["build", directory]);
}

step("Starting the server");
const { server, url } = await serveNext(directory, {}, { command: isDev ? "dev" : "start", port });
step(`Open ${url}${home}`);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.kill(signal));
server.on("exit", (code) => process.exit(code ?? 0));
