import { keyFieldName, segmentFieldName } from "../../core/form-fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { readOutside } from "../../routes/params.ts";
import { ifWritable, rawParam, segmentWriters, type RawParams } from "../../routes/paths.ts";
import type { Plan } from "../../routes/plan.ts";
import { hint } from "../errors.ts";

/** The segments outside the key that a form's hidden fields or the route's `with` give. Null if one is malformed. */
export function paramsOfForm(
  plan: Plan | undefined,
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

/** The ticked keys, as `values` holds them for `<KeyCheckbox values>`. */
export function ticksIn(identity: AnyIdentity, form: FormData): Record<string, string[]> {
  const field = keyFieldName(identity);
  const params = form.getAll(field).filter((param) => typeof param === "string");
  return params.length ? { [field]: params } : {};
}
