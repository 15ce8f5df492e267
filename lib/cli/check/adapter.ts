import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { present } from "../../core/errors.ts";
import { CommandError } from "../command.ts";
import { isFile, shown } from "../project/files.ts";
import { resolveInstalled } from "../project/layout.ts";

type Adapters = Readonly<Record<string, (url: string) => unknown[]>>;

const POSTGRESQL: Adapters = {
  // The driver knows nothing of Prisma's `schema` parameter.
  "@prisma/adapter-pg": (url) => [
    { connectionString: url, connectionTimeoutMillis: 10_000 },
    { schema: new URLSearchParams(url.split("?")[1]).get("schema") ?? undefined },
  ],
};

/** For each provider, the packages that can serve it and the arguments of their constructors. */
const ADAPTERS: Readonly<Record<string, Adapters>> = {
  postgresql: POSTGRESQL,
  cockroachdb: POSTGRESQL,
  mysql: { "@prisma/adapter-mariadb": (url) => [url.replace(/^mysql:/, "mariadb:")] },
  sqlite: {
    "@prisma/adapter-libsql": (url) => [{ url, intMode: "bigint" }],
    "@prisma/adapter-better-sqlite3": (url) => [{ url }],
  },
};

const SCHEMES: Readonly<Record<string, readonly string[]>> = {
  mysql: ["mysql://", "mariadb://"],
  sqlite: ["file:", "libsql://"],
};

export function adapterFor(provider: string, url: string): unknown {
  const adapters = Object.entries(ADAPTERS[provider] ?? {});
  const [name, argumentsFor] = adapters.find(([name]) => resolveInstalled(name)) ?? [];
  if (!name || !argumentsFor) {
    const install = adapters[0] ? `Install ${adapters[0][0]}, or pass` : "Pass";
    throw new CommandError(
      `--url has no driver adapter for ${provider}. ${install} --client <file>.`,
    );
  }
  checkUrl(provider, url);
  const exported: Record<string, new (...args: unknown[]) => unknown> = createRequire(
    import.meta.url,
  )(present(resolveInstalled(name)));
  // The class is spelled differently in Prisma 6 and 7.
  const [, Adapter] = present(Object.entries(exported).find(([key]) => key.startsWith("Prisma")));
  return new Adapter(...argumentsFor(url));
}

/** The URL may hold a password, so no message repeats it. */
function checkUrl(provider: string, url: string): void {
  const schemes = SCHEMES[provider] ?? ["postgresql://", "postgres://"];
  if (!schemes.some((scheme) => url.startsWith(scheme))) {
    throw new CommandError(
      `the schema is for ${provider}, so --url must start with ${schemes.join(" or ")}`,
    );
  }
  if (!url.startsWith("file:")) return;
  // SQLite would create the file.
  const path = url.startsWith("file://")
    ? fileURLToPath(url)
    : resolve(url.replace(/^file:|\?.*/gs, ""));
  if (!isFile(path)) {
    throw new CommandError(
      `there is no database at ${shown(path)}. Give its path from the current folder.`,
    );
  }
}
