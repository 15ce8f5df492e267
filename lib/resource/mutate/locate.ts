import { keysInForm } from "../../core/form-fields.ts";
import type { Purpose } from "../../finder/finder-types.ts";
import type { Located } from "../authorize.ts";
import type { Binding } from "../binding.ts";
import { DEFAULT_LIMIT, distinctUpTo, findByParam, findByParams } from "../find.ts";
import { isUnsentSegment, missingOutside } from "../segments.ts";
import type { Call } from "./call.ts";
import type { Problem } from "./failures.ts";
import { paramOfForm, paramsOfForm, refuseOtherKey } from "./form.ts";
import { onlyDrawnRows, type FindRows } from "./same-row.ts";

export interface Locating {
  readonly intent?: Purpose;
  readonly limit?: number;
}

const NOT_FOUND = { reason: "not-found" } as const;

/** The row that a call's key, or its form's, names. */
export function locateOne(binding: Binding, { key, form }: Call, { intent }: Locating = {}) {
  const { identity } = binding;
  const inForm = key ? [] : keysInForm(identity, form);
  if (!key && !inForm.length) refuseOtherKey(identity, form);
  const param = key
    ? key.value
    : paramOfForm(
        identity.name,
        inForm.map((one) => one.param),
      );
  const find: FindRows = async (_, context) => [await findByParam(binding, param, context)];
  return locate(binding, form, intent, [param], onlyDrawnRows(binding, inForm, find));
}

/** The rows that a call's list of keys, or its form's ticks, name. */
export async function locateMany(
  binding: Binding,
  { key, form }: Call,
  { intent, limit = DEFAULT_LIMIT }: Locating,
) {
  if (!key) refuseOtherKey(binding.identity, form);
  const inForm = key ? [] : keysInForm(binding.identity, form);
  const sent = key ? key.value : inForm.map((one) => one.param);
  if (!Array.isArray(sent)) return NOT_FOUND;
  const params: unknown[] | null = distinctUpTo(sent, limit);
  if (!params) return { reason: "too-many" } as const;
  if (!params.every((param) => typeof param === "string")) return NOT_FOUND;
  const find: FindRows = (some, context) => findByParams(binding, some, context, Infinity);
  return locate(binding, form, intent, params, onlyDrawnRows(binding, inForm, find));
}

async function locate(
  binding: Binding,
  form: FormData,
  intent: Purpose | undefined,
  names: readonly unknown[],
  find: FindRows,
): Promise<Located | Problem> {
  const sent = paramsOfForm(binding.pages.plan, form);
  if (!sent) return NOT_FOUND;
  Object.assign(binding.sentParams(), sent);
  const context = {
    ...(await binding.contextFor(sent, intent ?? "write")),
    form,
  };
  const unsent = missingOutside(binding.pages.plan, sent);
  const rows = await find(names, context).catch((error: unknown) => {
    if (!isUnsentSegment(error, unsent)) throw error;
  });
  if (!rows) return NOT_FOUND;
  return {
    model: binding.identity.name,
    names,
    rows,
    context,
    unsent,
    findReadable: (some) => find(some, { ...context, intent: "read" }),
  };
}
