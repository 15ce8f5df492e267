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

function start(command, args, { env, cwd = root, isHeld }) {
  const child = spawn(command, args, {
    cwd,
    env: toolEnv(env),
    stdio: isHeld ? ["ignore", "pipe", "pipe"] : "inherit",
    shell: process.platform === "win32",
  });
  const held = [];
  for (const stream of [child.stdout, child.stderr])
    stream?.on("data", (chunk) => held.push(chunk));
  return once(child, "close").then(([status]) => ({
    failure: status === 0 ? undefined : `Failed: ${[command, ...args].join(" ")}`,
    output: Buffer.concat(held).toString(),
  }));
}

/** Runs a command beside others. Its output is shown only in the error, if it fails. */
export async function runQuietly(command, args, { env, cwd } = {}) {
  const { failure, output } = await start(command, args, { env, cwd, isHeld: true });
  if (failure) throw new Error(`${failure}\n${output}`);
}

/** Runs lanes of commands at once, each lane in turn. All but the first hold their output until the end. */
export async function runLanes(...lanes) {
  const results = await Promise.all(
    lanes.map(async (lane, at) => {
      const ended = [];
      for (const [command, ...args] of lane)
        ended.push(await start(command, args, { isHeld: at > 0 }));
      return ended;
    }),
  );
  for (const { output } of results.flat()) process.stdout.write(output);
  const failures = results.flat().flatMap(({ failure }) => failure ?? []);
  if (!failures.length) return;
  console.error(`\n${failures.join("\n")}`);
  process.exitCode = 1;
}

export function step(title) {
  console.log(`\n▸ ${title}`);
}
