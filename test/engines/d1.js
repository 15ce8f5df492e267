import { PrismaD1 } from "@prisma/adapter-d1";
import { Miniflare } from "miniflare";

/** Cloudflare's own runtime, on loopback, with its database in this folder. */
export async function openD1(folder) {
  const worker = new Miniflare({
    modules: true,
    script: "export default {}",
    host: "127.0.0.1",
    cf: false,
    d1Databases: ["DB"],
    d1Persist: folder,
  });
  const binding = await worker.getD1Database("DB");
  return {
    adapter: () => new PrismaD1(binding) /** In one request, since each takes many milliseconds. */,
    clear: (tables) => binding.exec(tables.map((table) => `DELETE FROM "${table}";`).join("\n")),
    close: () => worker.dispose(),
  };
}
