import { segmentFieldName } from "../core/form-fields.ts";
import { readOutside } from "../routes/params.ts";
import { ifWritable, rawParam, segmentWriters, type RawParams } from "../routes/paths.ts";
import { hint } from "./errors.ts";
import type { Records } from "./records.ts";

/**
 * The segments outside the key, from a form's hidden fields or the route's `with`. Null if one is
 * malformed, or if one is missing and a hand-written finder might then query without it.
 */
export function paramsOfForm(
  { identity, plan, knowsRows }: Records,
  form: FormData,
): Record<string, string> | null {
  if (!plan) return {};
  const sent: RawParams = {};
  for (const { segment, write } of segmentWriters(plan, {})) {
    if (!segment.isOutside) continue;
    const text = form.get(segmentFieldName(segment.name));
    const texts =
      typeof text === "string" ? (segment.spreads ? text.split("/") : [text]) : ifWritable(write);
    if (texts) sent[segment.name] = rawParam(segment, texts);
    else if (!knowsRows) {
      hint(
        `${identity.name}: this action's form needs [${segment.name}]: use <KeyInput of={route}> or <SegmentsInput>.`,
      );
      return null;
    }
  }
  return readOutside(plan, sent, ({ name }) => Object.hasOwn(sent, name));
}

/** The one key in a form. With two there is no telling which was meant. */
export function paramOfForm(name: string, field: string, form: FormData): unknown {
  const [param, ...others] = new Set(form.getAll(field));
  if (param !== undefined && !others.length) return param;
  hint(`${name}: this action's form needs exactly one <KeyInput>, or one bound param.`);
  return undefined;
}

export function requireAuthorize(
  name: string,
  options: { readonly authorize?: unknown } | undefined,
): void {
  if (typeof options?.authorize === "function") return;
  throw new TypeError(`${name}: an action needs { authorize }, to say who may run it.`);
}
