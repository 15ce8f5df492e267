import { notFound } from "next/navigation";
import { keyFieldName, segmentFieldName } from "../core/form-fields.ts";
import { readOutside, writeSegment } from "../routes/params.ts";
import { distinctRows } from "./distinct-rows.ts";
import type { Context, Finder } from "./finder.ts";
import type { Awaitable } from "./resource-types.ts";

// Nothing here catches an error, so `redirect` and `notFound` reach Next as they were thrown.
// Every argument comes from the browser, which can change its value and its type.

interface ActionContext extends Context {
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

export function actions(finder: Finder) {
  const { identity, plan } = finder;
  const keyField = keyFieldName(identity);

  /** Not found, as for any bad request. But the likelier cause is a mistake, so it is logged. */
  function lacking(what: string): never {
    if (process.env.NODE_ENV !== "production") {
      console.error(`${identity.name}: this action's form needs ${what}.`);
    }
    return notFound();
  }

  function contextOf(form: FormData): ActionContext {
    if (!plan) return { params: {}, intent: "write", form };
    const sent = plan.segments.flatMap((segment) => {
      if (!segment.isOutside) return [];
      const { name, spreads } = segment;
      const text = form.get(segmentFieldName(name));
      if (typeof text === "string") return [[name, spreads ? text.split("/") : text]];
      if (plan.fixed[name] === undefined)
        lacking(`[${name}]: use <KeyInput of={route}> or <SegmentsInput>`);
      const fixed = writeSegment(plan, segment, {});
      return [[name, spreads ? fixed : fixed[0]]];
    });
    const params = readOutside(plan, Object.fromEntries(sent)) ?? notFound();
    return { params, intent: "write", form };
  }

  async function allowedRow({ authorize }: Options, bound: unknown[], context: ActionContext) {
    const params = bound.length ? bound : [...new Set(context.form.getAll(keyField))];
    // With two keys there is no telling which was meant.
    if (params.length !== 1) lacking("exactly one <KeyInput>, or one bound param");
    const row = (await finder.one(identity.fromParam(params[0]), context)) ?? notFound();
    return (await authorize(row, context)) === true ? row : notFound();
  }

  function checked<T>(options: Options | undefined, action: T): T {
    if (typeof options?.authorize === "function") return action;
    throw new TypeError(`${identity.name}: an action needs { authorize }, to say who may run it.`);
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
        const rows = distinctRows(identity, await finder.many(params, context, options.limit));
        for (const row of rows) {
          if (row === null || (await options.authorize(row, context)) !== true) notFound();
        }
        return handler(rows, form, context);
      }),
  };
}
