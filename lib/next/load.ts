import { notFound, permanentRedirect } from "next/navigation";
import { cache } from "react";
import { codec } from "../core/codec.ts";
import { readKey, readLegacy, readOutside, writePath } from "../routes/params.ts";
import type { Finder } from "./finder.ts";
import type { Intent } from "./resource-types.ts";

export function loader({ identity, plan, one }: Finder) {
  const keyText = codec(identity.name, plan?.urlParts ?? identity.parts, "_", []);

  // `cache` compares its arguments with `Object.is`, so it is given strings.
  const findOnce = cache((key: string, params: string, intent: Intent) =>
    one(keyText.read(key), { params: JSON.parse(params) as Record<string, string>, intent }),
  );

  return async (request: unknown, { intent = "read" }: { intent?: Intent } = {}) => {
    const source = await request;
    const params = (plan ? readOutside(plan, source) : {}) ?? notFound();
    const key = plan ? readKey(plan, source) : identity.fromParam(source);
    if (key)
      return (await findOnce(keyText.write(key), JSON.stringify(params), intent)) ?? notFound();
    const moved = (plan && readLegacy(plan, source)) ?? notFound();
    return permanentRedirect(writePath(plan!, moved, params) as never);
  };
}
