import { createInterface } from "node:readline";
import type { GeneratorOptions } from "./dmmf.ts";

interface Request {
  readonly id: number;
  readonly method: "getManifest" | "generate";
  readonly params: GeneratorOptions;
}

const MANIFEST = { prettyName: "to-param identities", defaultOutput: "./generated/identities" };

/** Answers `prisma generate`, which sends JSON-RPC lines on standard input and reads standard error. */
export async function serveGenerator(generate: (options: GeneratorOptions) => Promise<void>) {
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    const { id, method, params }: Request = JSON.parse(line);
    const reply = (body: object) => console.error(JSON.stringify({ jsonrpc: "2.0", id, ...body }));
    try {
      if (method === "generate") await generate(params);
      reply({ result: method === "getManifest" ? { manifest: MANIFEST } : null });
    } catch (error) {
      const message = `to-param: ${error instanceof Error ? error.message : String(error)}`;
      reply({ error: { code: -32000, message, data: { stack: message } } });
    }
  }
}
