import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, symlinkSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root, run } from "../support/run.js";

/** A git URL and a tarball of the checkout as it is now, with what is not yet committed. */
export function publishLocally(folder) {
  const cwd = join(folder, "repository");
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  for (const file of execFileSync("git", listing, { cwd: root, encoding: "utf8" }).split("\0")) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(cwd, file));
  }
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];
  const git = (...args) =>
    run("git", [...settings.flatMap((setting) => ["-c", setting]), ...args], { cwd });
  git("init", "--quiet", "--initial-branch=main");
  git("add", "--all");
  git("commit", "--quiet", "--no-verify", "--message=Snapshot");

  // Packing builds the library afresh, so no stale file of dist/ can hide a fault.
  symlinkSync(join(root, "node_modules"), join(cwd, "node_modules"), "junction");
  run("npm", ["pack", "--loglevel=warn", "--pack-destination", folder], { cwd });
  unlinkSync(join(cwd, "node_modules"));

  const tarball = readdirSync(folder).find((name) => name.endsWith(".tgz"));
  return { tarball: join(folder, tarball), git: `git+${pathToFileURL(cwd).href}` };
}
