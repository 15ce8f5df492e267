import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { root, run } from "../support/run.js";
import { dependenciesOf, RUNNERS } from "./matrix.js";

const TEMPLATES = join(root, "test/installs");

/** A Next and Prisma app with data in it, and the library installed but not yet set up. */
export function createApp(cwd, app, source) {
  const { stack, base } = app;
  cpSync(join(TEMPLATES, "source"), join(cwd, base), { recursive: true });
  cpSync(join(TEMPLATES, "seed.mjs"), join(cwd, "seed.mjs"));
  renameSync(join(cwd, base, "proxy.ts"), join(cwd, base, stack.proxyFile));
  for (const [name, text] of Object.entries({ ...settingsFiles(app), ...schemaFiles(app) })) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  if (app.hasRunners) cpSync(join(TEMPLATES, "runners"), cwd, { recursive: true });
  if (app.pnpm) run("npx", ["--yes", `pnpm@${app.pnpm}`, "add", source], { cwd });
  else run("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", source], { cwd });
  run("node", ["seed.mjs"], { cwd });
}

const isPrisma6 = ({ stack }) => stack.prisma.startsWith("6.");
const json = (value) => JSON.stringify(value, null, 2);

function settingsFiles(app) {
  const { stack, base, generator, splitSchema } = app;
  const schema = splitSchema ? "database/schema" : "prisma/schema.prisma";
  const client = generator === "prisma-client" ? "@/app/generated/prisma/client" : "@prisma/client";
  const nextConfig = {
    typedRoutes: true,
    trailingSlash: app.trailingSlash,
    // next/jest reads this too.
    transpilePackages: app.hasRunners ? ["to-param"] : [],
    ...stack.nextConfig,
  };
  return {
    "package.json": json({
      name: app.name,
      private: true,
      dependencies: dependenciesOf(stack),
      ...(app.hasRunners && { devDependencies: RUNNERS }),
      ...(isPrisma6(app) && splitSchema && { prisma: { schema } }),
    }),
    ...(!isPrisma6(app) && { "prisma.config.ts": `export default ${json({ schema })};\n` }),
    "next.config.mjs": `export default ${json(nextConfig)};\n`,
    // What a new Next app starts with. Next adds the rest.
    "tsconfig.json": json({
      compilerOptions: {
        target: "ES2017",
        lib: ["dom", "dom.iterable", "esnext"],
        strict: true,
        skipLibCheck: true,
        noEmit: true,
        module: "esnext",
        moduleResolution: "bundler",
        paths: { "@/*": [base === "." ? "./*" : `./${base}/*`] },
      },
      include: ["next-env.d.ts", "**/*.ts", "**/*.tsx", ".next/types/**/*.ts"],
      exclude: ["node_modules"],
    }),
    [`${base}/lib/client.ts`]: `import { ${stack.adapterClass} } from "@prisma/adapter-libsql";
import { PrismaClient } from "${client}";

export default new PrismaClient({ adapter: new ${stack.adapterClass}({ url: "file:app.db" }) });
`,
  };
}

function schemaFiles(app) {
  const { generator, base, splitSchema } = app;
  const output = posix.join("..", base, "app/generated/prisma");
  const header = `datasource db {
  provider = "sqlite"
  ${isPrisma6(app) ? 'url = "file:app.db"' : ""}
}

generator client {
  provider = "${generator}"
  ${generator === "prisma-client" ? `output = "${output}"` : ""}
  ${isPrisma6(app) ? 'engineType = "client"' : ""}
}
`;
  const models = readdirSync(join(TEMPLATES, "models")).map((name) => [
    `database/schema/models/${name}`,
    readFileSync(join(TEMPLATES, "models", name), "utf8"),
  ]);
  return splitSchema
    ? { "database/schema/main.prisma": header, ...Object.fromEntries(models) }
    : { "prisma/schema.prisma": [header, ...models.map(([, text]) => text)].join("\n") };
}
