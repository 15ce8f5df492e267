import { freePort, serveNext } from "./support/next-server.js";
import { generateApp, prepareDatabase, prepareLibrary, prepareSecret } from "./support/prepare.js";
import { run, step } from "./support/run.js";

const isDev = process.argv.includes("--dev");
const asked = process.env.PORT || "3000";

// Found out now, not after a minute of building.
const port = await freePort(Number(asked)).catch(({ code }) => {
  console.error(`Can't listen on port ${asked} (${code}). Choose another: PORT=3001 npm start`);
  process.exit(1);
});

prepareLibrary();
generateApp();
prepareDatabase();
prepareSecret();
if (!isDev) {
  step("Building the app");
  run("next", ["build"]);
}

step("Starting the server");
const { server, url } = await serveNext(".", {}, { command: isDev ? "dev" : "start", port });
step(`Open ${url}/event_groups`);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.kill(signal));
server.on("exit", (code) => process.exit(code ?? 0));
