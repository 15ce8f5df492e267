import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { generateApp, prepareDatabase, prepareLibrary } from "./support/prepare.js";
import { root, run, step, toolEnv } from "./support/run.js";

const HOST = "127.0.0.1";
const port = process.env.PORT || "3000";
const isDev = process.argv.includes("--dev");

// Found out now, not after a minute of building.
try {
  const probe = createServer().listen(Number(port), HOST);
  await once(probe, "listening");
  probe.close();
} catch (error) {
  console.error(
    `Can't listen on port ${port} (${error.code}). Choose another: PORT=3001 npm start`,
  );
  process.exit(1);
}

prepareLibrary();
generateApp();
prepareDatabase();
if (!isDev) {
  step("Building the app");
  run("next", ["build"]);
}

step(`Serving on http://${HOST}:${port}`);
const server = spawn(
  process.execPath,
  ["node_modules/next/dist/bin/next", isDev ? "dev" : "start", "--hostname", HOST, "--port", port],
  { cwd: root, env: toolEnv(), stdio: "inherit" },
);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.kill(signal));
server.on("exit", (code) => process.exit(code ?? 0));
