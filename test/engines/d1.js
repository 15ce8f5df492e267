import { PrismaD1 } from "@prisma/adapter-d1";
import { Miniflare } from "miniflare";

// Miniflare's own proxy of a binding waits on a thread, and on a busy machine it can wake too soon and
// fail every later call. So each statement is posted to this worker, which runs it on the real binding.
const script = `export default {
  async fetch(request, { DB }) {
    const { method, sql, args, options } = await request.json();
    try {
      const result = method === "exec" ? DB.exec(sql) : DB.prepare(sql).bind(...args)[method](options);
      return Response.json({ result: await result });
    } catch (error) {
      return Response.json({ error: error.message });
    }
  },
};`;

/** Cloudflare's own runtime, on loopback, with its database in this folder. */
export async function openD1(folder) {
  const worker = new Miniflare({
    modules: true,
    script,
    host: "127.0.0.1",
    cf: false,
    d1Databases: ["DB"],
    d1Persist: folder,
  });
  const url = await worker.ready;

  async function post(call) {
    const response = await worker.dispatchFetch(url, {
      method: "POST",
      body: JSON.stringify(call),
    });
    const { result, error } = await response.json();
    if (error) throw new Error(error);
    return result;
  }
  const binding = {
    exec: (sql) => post({ method: "exec", sql }),
    prepare: (sql) => ({
      bind: (...args) => ({
        run: () => post({ method: "run", sql, args }),
        raw: (options) => post({ method: "raw", sql, args, options }),
      }),
    }),
  };
  return {
    adapter: () => new PrismaD1(binding),
    /** In one request, since each takes many milliseconds. */
    clear: (tables) => binding.exec(tables.map((table) => `DELETE FROM "${table}";`).join("\n")),
    close: () => worker.dispose(),
  };
}
