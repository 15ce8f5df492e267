import { asFields } from "../../core/fields.ts";
import { keyFieldName } from "../../core/form-fields.ts";
import type { FinderContext } from "../../routes/finder-types.ts";
import { revalidate } from "../caching.ts";
import { DEFAULT_LIMIT, distinctRows, distinctUpTo, findByParam, findByParams } from "../find.ts";
import { paramOfForm, paramsOfForm, requireAuthorize } from "../form-params.ts";
import type { Records } from "../records.ts";
import { readCall } from "./call.ts";
import { failure, runMutation, type RunOptions } from "./run.ts";

interface Context extends FinderContext {
  readonly form: FormData;
}

interface Options extends RunOptions {
  readonly authorize: (row: unknown, context: Context) => unknown;
  readonly limit?: number;
  readonly skip?: readonly Refusal[];
}

type Refusal = "not-found" | "forbidden";
type Handler = (subject: unknown, data: unknown, context: object) => unknown;

/** The order is key, finder, `authorize`, input, handler. */
export function mutations(records: Records) {
  const { identity } = records;
  const keyField = keyFieldName(identity);

  function contextOf(form: FormData): Context | null {
    const params = paramsOfForm(records, form);
    return params && { params, intent: "write", form };
  }

  /** A hand-written finder's row may lack its key, which the param then gives. */
  function refresh(params: readonly unknown[], rows: readonly unknown[]): void {
    const keys = params.flatMap((param) => identity.fromParam(param) ?? []);
    const sources = records.knowsRows && rows.length ? rows : keys;
    revalidate(rows.length ? records.cached : { identity, plan: undefined }, sources.map(asFields));
  }

  function mutation(options: Options, handler: Handler) {
    requireAuthorize(identity.name, options);
    return async (...args: unknown[]) => {
      const { key, input, form } = readCall(args);
      const param = key ? key.value : paramOfForm(identity.name, keyField, form);
      const context = contextOf(form);
      if (!context) return failure(options, input, "not-found");

      const row = await findByParam(records, param, context);
      const isReadable = async () =>
        (await findByParam(records, param, { ...context, intent: "read" })) !== null;
      if (!row || (await options.authorize(row, context)) !== true) {
        return failure(options, input, (await isReadable()) ? "forbidden" : "not-found");
      }
      return runMutation(options, input, {
        handle: (data, fail) => handler(row, data, { ...context, fail }),
        refresh: () => refresh([param], [row]),
        hasVanished: async () => !(await isReadable()),
      });
    };
  }

  /** The rows that may be changed, and why each other param is refused. */
  async function sortOut(options: Options, params: readonly string[], context: Context) {
    const found = await findByParams(records, params, context, Infinity);
    const allowed = new Set<unknown>();
    for (const row of new Set(found))
      if (row && (await options.authorize(row, context)) === true) allowed.add(row);
    const refused = params.filter((_, at) => !allowed.has(found[at]));
    const readable = refused.length
      ? await findByParams(records, refused, { ...context, intent: "read" }, Infinity)
      : [];
    const reasons = readable.map((row): Refusal => (row ? "forbidden" : "not-found"));
    return { rows: distinctRows(records, [...allowed]), refused, reasons };
  }

  function bulkMutation(options: Options, handler: Handler) {
    requireAuthorize(identity.name, options);
    return async (...args: unknown[]) => {
      const { key, input, form } = readCall(args);
      const sent = key ? key.value : form.getAll(keyField);
      if (!Array.isArray(sent)) return failure(options, input, "not-found");
      const params: unknown[] | null = distinctUpTo(sent, options.limit ?? DEFAULT_LIMIT);
      if (!params) return failure(options, input, "too-many");
      const context = contextOf(form);
      if (!context || !params.every((param) => typeof param === "string"))
        return failure(options, input, "not-found");

      const { rows, refused, reasons } = await sortOut(options, params, context);
      const fatal = reasons.find((reason) => !options.skip?.includes(reason));
      if (fatal) return failure(options, input, fatal);
      const result = await runMutation(options, input, {
        handle: (data, fail) => handler(rows, data, { ...context, fail, skipped: refused }),
        refresh: () => refresh(params, rows),
        hasVanished: async () =>
          (await sortOut(options, params, context)).refused.length > refused.length,
      });
      return result.ok ? { ...result, skipped: refused } : result;
    };
  }

  return { mutation, bulkMutation };
}
