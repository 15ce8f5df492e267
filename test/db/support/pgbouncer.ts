import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { freePort } from "../../../scripts/support/next-server.js";

const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
export const pgbouncer = folders.map((one) => join(one, "pgbouncer")).find(existsSync);

/** Gives `use` the URL of a new PgBouncer that pools this database's transactions, and then stops it. */
export async function throughPgbouncer(url, use) {
  if (!pgbouncer) throw new Error("pgbouncer is required. Install it.");
  const { hostname, port, username, password } = new URL(url);
  const folder = mkdtempSync(join(tmpdir(), "to-param-"));
  const ownPort = await freePort();
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, "users"), `"${username}" "${password}"\n`);
  writeFileSync(
    join(folder, "pgbouncer.ini"),
    `[databases]
* = host=${hostname} port=${port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${ownPort}
unix_socket_dir =
pool_mode = transaction
auth_type = scram-sha-256
auth_file = ${join(folder, "users")}
`,
  );
  // It refuses to run as root.
  const user = process.getuid?.() === 0 ? ["--user", "nobody"] : [];
  const server = spawn(pgbouncer, [...user, join(folder, "pgbouncer.ini")]);
  const exited = once(server, "exit");
  try {
    await new Promise((resolve, reject) => {
      let log = "";
      server.stderr.on("data", (text) => (log += text).includes("process up") && resolve(log));
      server.on("exit", () => reject(new Error(`pgbouncer stopped: ${log}`)));
    });
    return await use(Object.assign(new URL(url), { host: `127.0.0.1:${ownPort}` }).href);
  } finally {
    server.kill("SIGKILL");
    await exited;
    rmSync(folder, { recursive: true });
  }
}
