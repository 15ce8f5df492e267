import { notFound } from "next/navigation";
import { keyFieldName } from "../core/form-fields.ts";
import type { Awaitable, FinderContext } from "../routes/finder-types.ts";
import { distinctRows, findByParam, findByParams } from "./find.ts";
import { paramOfForm, paramsOfForm, requireAuthorize } from "./form-params.ts";
import type { Records } from "./records.ts";

// Nothing here catches an error, so `redirect` and `notFound` reach Next as they were thrown.
// Every argument comes from the browser, which can change its value and its type.

interface ActionContext extends FinderContext {
  readonly form: FormData;
}

interface Options {
  readonly authorize: (row: unknown, context: ActionContext) => Awaitable<unknown>;
  readonly limit?: number;
}

type Handler = (...args: unknown[]) => unknown;

/** `[...bound, form]`. A bound action that is called from an event handler has no form. */
function splitForm(args: unknown[]): [unknown[], FormData] {
  const form = args.at(-1);
  return form instanceof FormData ? [args.slice(0, -1), form] : [args, new FormData()];
}

export function actions(records: Records) {
  const { name } = records.identity;
  const keyField = keyFieldName(records.identity);

  function contextOf(form: FormData): ActionContext {
    return { params: paramsOfForm(records, form) ?? notFound(), intent: "write", form };
  }

  async function allowedRow({ authorize }: Options, bound: unknown[], context: ActionContext) {
    if (bound.length > 1) notFound();
    const param = bound.length ? bound[0] : paramOfForm(name, keyField, context.form);
    const row = (await findByParam(records, param, context)) ?? notFound();
    return (await authorize(row, context)) === true ? row : notFound();
  }

  function checked<T>(options: Options, action: T): T {
    requireAuthorize(name, options);
    return action;
  }

  return {
    action: (options: Options, handler: Handler) =>
      checked(options, async (...args: unknown[]) => {
        const [bound, form] = splitForm(args);
        const context = contextOf(form);
        return handler(await allowedRow(options, bound, context), form, context);
      }),

    stateAction: (options: Options, handler: Handler) =>
      checked(options, async (...args: unknown[]) => {
        const [bound, form] = splitForm(args);
        const previous = bound.pop();
        const context = contextOf(form);
        return handler(await allowedRow(options, bound, context), previous, form, context);
      }),

    bulkAction: (options: Options, handler: Handler) =>
      checked(options, async (...args: unknown[]) => {
        const [bound, form] = splitForm(args);
        const params = bound.length ? bound[0] : form.getAll(keyField);
        if (!Array.isArray(params)) notFound();
        const context = contextOf(form);
        const rows = distinctRows(
          records,
          await findByParams(records, params, context, options.limit),
        );
        for (const row of rows) {
          if (row === null || (await options.authorize(row, context)) !== true) notFound();
        }
        return handler(rows, form, context);
      }),
  };
}
