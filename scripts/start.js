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
import { run, step } from "./support/run.js";

const isDev = process.argv.includes("--dev");
const { directory, home, steps } = process.argv.includes("--example")
  ? { directory: EXAMPLE, home: "/", steps: [generateExample, prepareExampleDatabase] }
  : { directory: ".", home: "/event_groups", steps: [generateApp, prepareDatabase] };
const asked = process.env.PORT || "3000";

// Found out now, not after a minute of building.
const port = await freePort(Number(asked)).catch(({ code }) => {
  console.error(`Can't listen on port ${asked} (${code}). Choose another, as in PORT=3001.`);
  process.exit(1);
});

prepareLibrary();
for (const prepare of steps) prepare();
prepareSecret(directory);
if (!isDev) {
  step("Building the app");
  run("next", ["build", directory]);
}

step("Starting the server");
const { server, url } = await serveNext(directory, {}, { command: isDev ? "dev" : "start", port });
step(`Open ${url}${home}`);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.kill(signal));
server.on("exit", (code) => process.exit(code ?? 0));
