import { keyFieldName } from "../../core/form-fields.ts";
import type { Located } from "../authorize.ts";
import type { Binding } from "../binding.ts";
import { DEFAULT_LIMIT, distinctUpTo, findByParam, findByParams } from "../find.ts";
import type { FinderContext, Intent } from "../finder-types.ts";
import { hintAtSegment, watchMissing } from "../target.ts";
import type { Call } from "./call.ts";
import type { Problem } from "./failures.ts";
import { paramOfForm, paramsOfForm } from "./form.ts";

export interface Locating {
  readonly intent?: Intent;
  readonly limit?: number;
}

const NOT_FOUND = { reason: "not-found" } as const;

/** The row that a call's key, or its form's, names. */
export function locateOne(binding: Binding, { key, form }: Call, { intent }: Locating = {}) {
  const { identity } = binding;
  const param = key ? key.value : paramOfForm(identity.name, keyFieldName(identity), form);
  return locate(binding, form, intent, [param], async (_, context) => [
    await findByParam(binding, param, context),
  ]);
}

/** The rows that a call's list of keys, or its form's ticks, name. */
export async function locateMany(
  binding: Binding,
  { key, form }: Call,
  { intent, limit = DEFAULT_LIMIT }: Locating,
) {
  const sent = key ? key.value : form.getAll(keyFieldName(binding.identity));
  if (!Array.isArray(sent)) return NOT_FOUND;
  const params: unknown[] | null = distinctUpTo(sent, limit);
  if (!params) return { reason: "too-many" } as const;
  if (!params.every((param) => typeof param === "string")) return NOT_FOUND;
  return locate(binding, form, intent, params, (some, context) =>
    findByParams(binding, some, context, Infinity),
  );
}

async function locate(
  binding: Binding,
  form: FormData,
  intent: Intent | undefined,
  names: readonly unknown[],
  find: (params: readonly unknown[], context: FinderContext) => Promise<readonly unknown[]>,
): Promise<Located | Problem> {
  const sent = paramsOfForm(binding.pages.plan, form);
  if (!sent) return NOT_FOUND;
  Object.assign(binding.sentParams(), sent);
  const context = {
    ...(await binding.contextFor(sent, intent === "read" ? intent : "write")),
    form,
  };
  const { params, missed } = watchMissing(binding, sent);
  // A filter that fails for want of a segment has been sent a bad form, and is not at fault.
  const rows = await find(names, { ...context, params }).catch((error: unknown) => {
    if (!missed()) throw error;
  });
  const segment = missed();
  if (!rows) {
    hintAtSegment(binding, String(segment));
    return NOT_FOUND;
  }
  if (segment && rows.some(Boolean))
    binding.warn(
      `${binding.identity.name}: the finder's \`where\` read [${segment}] from a form that did not send it, and a row was found all the same. Have it give null when the segment is missing.`,
    );
  return {
    model: binding.identity.name,
    names,
    rows,
    context,
    findReadable: (some) => find(some, { ...context, intent: "read" }),
  };
}
