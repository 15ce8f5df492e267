import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findOnPath, isProgram } from "../../scripts/support/chromium.js";
import { freePort, serveNext, untilListening } from "../../scripts/support/next-server.js";
import { EXAMPLE, prepareDatabase, prepareExampleDatabase } from "../../scripts/support/prepare.js";
import { PRISMA_8_EXAMPLE, startPrisma8Database } from "../../scripts/support/prisma-8-example.js";
import { runQuietly, step } from "../../scripts/support/run.js";

const APPS = {
  APP: ".",
  CLASSIC: "e2e/fixtures/classic",
  CACHED: "e2e/fixtures/cached",
  DEPLOYED: "e2e/fixtures/deployed",
  SAAS: EXAMPLE,
  PRISMA_8: PRISMA_8_EXAMPLE,
};

/** Builds and serves each app for production, on a copy of a freshly seeded database. */
export default async function start({ metadata: { apps } }) {
  const folder = mkdtempSync(join(tmpdir(), "to-param-e2e-"));
  const servers = [];
  process.on("exit", () => servers.forEach((server) => server.kill()));
  process.env.LINK_SECRET = crypto.randomUUID();
  prepareDatabase({ APP_DATABASE_URL: `file:${folder}/app-seed.db` });
  if (apps.includes("SAAS"))
    prepareExampleDatabase({ SAAS_DATABASE_URL: `file:${folder}/saas-seed.db` });

  const postgres = apps.includes("PRISMA_8") ? await startPrisma8Database() : undefined;

  function copyOfSeed(name) {
    const seed = `${folder}/${name === "SAAS" ? "saas" : "app"}-seed.db`;
    const file = `${folder}/${name}.db`;
    copyFileSync(seed, file);
    Object.assign(process.env, { [`${name}_SEED`]: seed, [`${name}_DATABASE`]: file });
    return { APP_DATABASE_URL: `file:${file}`, SAAS_DATABASE_URL: `file:${file}` };
  }

  async function serve(name) {
    const env = name === "PRISMA_8" ? postgres.env : copyOfSeed(name);
    await runQuietly("next", ["build", APPS[name]], { env });
    const options = name === "DEPLOYED" ? { host: "localhost" } : {};
    const { server, url } = await serveNext(APPS[name], env, options);
    servers.push(server);
    process.env[`${name}_URL`] = url;
  }
  step(`Building ${apps.map((name) => APPS[name]).join(" and ")}`);
  await Promise.all(apps.map(serve));

  if (apps.includes("DEPLOYED")) {
    const nginx = findOnPath(["nginx"]) ?? ["/usr/sbin/nginx"].find(isProgram);
    if (nginx) servers.push(await serveNginx(nginx, folder));
    else if (process.env.REQUIRE_SERVERS) throw new Error("nginx is required. Install it.");
  }

  return async () => {
    await Promise.all(servers.map((server) => server.kill() && once(server, "exit")));
    await postgres?.stop();
    rmSync(folder, { recursive: true });
  };
}

async function serveNginx(program, folder) {
  const [port, securePort] = [await freePort(), await freePort()];
  const [key, certificate] = [`${folder}/key.pem`, `${folder}/certificate.pem`];
  const selfSigned = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost".split(" ");
  execFileSync("openssl", [...selfSigned, "-keyout", key, "-out", certificate], {
    stdio: "ignore",
  });
  const [, printed] = /```nginx\n(.*?)```/s.exec(readFileSync("docs/deployment.md", "utf8"));
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
  // With a path in proxy_pass, nginx decodes and normalises the request's path.
  const config = `daemon off; master_process off; pid ${folder}/nginx.pid; events {}
    http {
      access_log off;
      ${temporary.map((kind) => `${kind}_temp_path ${folder}/${kind};`).join(" ")}
      server {
        listen 127.0.0.1:${port};
        location / { proxy_pass ${process.env.CLASSIC_URL}/; proxy_set_header Host $http_host; proxy_buffering off; }
      }
      server {
        listen 127.0.0.1:${securePort} ssl; ssl_certificate ${certificate}; ssl_certificate_key ${key};
        ${printed.replace("http://localhost:3000", process.env.DEPLOYED_URL)}
      }
    }`;
  writeFileSync(`${folder}/nginx.conf`, config);
  const server = spawn(program, ["-e", "stderr", "-c", `${folder}/nginx.conf`], {
    stdio: "inherit",
  });
  await untilListening(server, port);
  process.env.NGINX_URL = `http://127.0.0.1:${port}`;
  process.env.TLS_URL = `https://127.0.0.1:${securePort}`;
  return server;
}
