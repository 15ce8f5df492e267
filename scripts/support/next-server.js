import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { root, toolEnv } from "./run.js";

export const HOST = "127.0.0.1";

/** The port that was asked for, or any that is free. Rejects if it is taken. */
export async function freePort(asked = 0) {
  const probe = createServer().listen(asked, HOST);
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

export async function untilListening(server, port, host = HOST) {
  while (server.exitCode === null && server.signalCode === null) {
    const socket = connect(port, host);
    try {
      await once(socket, "connect");
      return socket.destroy();
    } catch {
      await setTimeout(100);
    }
  }
  throw new Error(`The server ended before it listened on port ${port}.`);
}

export async function serveNext(directory, env, { command = "start", port, host = HOST } = {}) {
  port ??= await freePort();
  const args = [command, "--hostname", host, "--port", String(port)];
  const server = spawn(process.execPath, [join(root, "node_modules/next/dist/bin/next"), ...args], {
    cwd: resolve(root, directory),
    env: toolEnv(env),
    stdio: "inherit",
  });
  await untilListening(server, port, host);
  return { server, url: `http://${host}:${port}` };
}
