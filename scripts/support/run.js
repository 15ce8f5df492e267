import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { delimiter, join, resolve } from "node:path";

export const root = resolve(import.meta.dirname, "../..");

/** The environment for child processes: the project's tools on the path, and no calls home. */
export function toolEnv(extra) {
  return {
    ...process.env,
    PATH: join(root, "node_modules/.bin") + delimiter + process.env.PATH,
    NEXT_TELEMETRY_DISABLED: "1",
    CHECKPOINT_DISABLE: "1",
    DO_NOT_TRACK: "1",
    PRISMA_HIDE_UPDATE_MESSAGE: "1",
    ...extra,
  };
}

/** Runs a command to its end, and ends this script too if it fails. */
export function run(command, args, { env, cwd = root } = {}) {
  const { status, error } = spawnSync(command, args, {
    cwd,
    env: toolEnv(env),
    stdio: "inherit",
    // Windows installs tools as .cmd files, which only a shell can start.
    shell: process.platform === "win32",
  });
  if (status === 0) return;
  console.error(`\nFailed: ${[command, ...args].join(" ")}${error ? ` (${error.message})` : ""}`);
  process.exit(status ?? 1);
}

/** Runs two commands at once. The second's output is held back until the first has ended. */
export async function runTogether(...commands) {
  const held = [];
  const statuses = commands.map(async ([command, args], at) => {
    const stdio = at ? ["ignore", "pipe", "pipe"] : "inherit";
    const child = spawn(command, args, {
      cwd: root,
      env: toolEnv(),
      stdio,
      shell: process.platform === "win32",
    });
    for (const stream of [child.stdout, child.stderr])
      stream?.on("data", (chunk) => held.push(chunk));
    return (await once(child, "close"))[0];
  });
  const failed = (await Promise.all(statuses)).findIndex((status) => status !== 0);
  await new Promise((done) => process.stdout.write(Buffer.concat(held), done));
  if (failed < 0) return;
  console.error(`\nFailed: ${commands[failed].flat().join(" ")}`);
  process.exit(1);
}

export function step(title) {
  console.log(`\n▸ ${title}`);
}
