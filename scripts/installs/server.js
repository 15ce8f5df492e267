import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "../support/next-server.js";
import { toolEnv } from "../support/run.js";
import { appEnv } from "./adopt.js";

/** Serves an app on loopback for as long as `use` runs, and gives the errors that it logged. */
export async function withServer(cwd, use, env = {}, command = "start") {
  const port = await freePort();
  const next = join(cwd, "node_modules/next/dist/bin/next");
  const server = spawn(process.execPath, [next, command, "-H", "127.0.0.1", "-p", `${port}`], {
    cwd,
    env: toolEnv({ ...appEnv(cwd), ...env }),
    stdio: ["ignore", "inherit", "pipe"],
    // `next dev` serves from a child process, which must end with it.
    detached: true,
  });
  // Asked politely, Next waits for the connections that fetch keeps open.
  const kill = () => server.exitCode === null && process.kill(-Number(server.pid), "SIGKILL");
  process.once("exit", kill);
  const errors = [];
  server.stderr.on("data", (chunk) => errors.push(chunk)).pipe(process.stderr);
  const stopped = once(server, "exit");
  const origin = `http://127.0.0.1:${port}`;
  try {
    for (let tries = 0; !(await fetch(origin).catch(() => null)); tries++) {
      if (server.exitCode !== null || tries > 300) throw new Error("The app did not start.");
      await sleep(200);
    }
    await use(origin);
    return errors.join("");
  } finally {
    process.off("exit", kill);
    kill();
    await stopped;
  }
}
