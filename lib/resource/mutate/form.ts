import {
  keyFieldName,
  keysInForm,
  modelFieldPrefix,
  segmentFieldName,
} from "../../core/form-fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { hint } from "../../core/warn.ts";
import { readOutside } from "../../routes/params.ts";
import { ifWritable, rawParam, segmentWriters, type RawParams } from "../../routes/paths.ts";
import type { Plan } from "../../routes/plan.ts";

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
export function paramOfForm(name: string, sent: readonly unknown[]): unknown {
  const [param, ...others] = new Set(sent);
  if (param !== undefined && !others.length) return param;
  hint(`${name}: this action's form needs exactly one <KeyInput>, or one bound param.`);
  return undefined;
}

/** The ticked keys, as `values` holds them for `<KeyCheckbox values>`. */
export function ticksIn(identity: AnyIdentity, form: FormData): Record<string, string[]> {
  const ticks: Record<string, string[]> = {};
  for (const { name, param } of keysInForm(identity, form))
    if (typeof param === "string") (ticks[name] ??= []).push(param);
  return ticks;
}

/**
 * Throws if the form names rows of this model by another of its keys. They are not looked up by that
 * one, since a resource whose key can't be guessed would then be open to anyone who can count ids.
 */
export function refuseOtherKey(identity: AnyIdentity, form: FormData): void {
  const [prefix, wanted] = [modelFieldPrefix(identity), keyFieldName(identity)];
  for (const name of form.keys()) {
    const [field = ""] = name.split(":");
    if (!field.startsWith(prefix) || field === wanted) continue;
    const sent = field.slice(prefix.length).split(".").join(", ");
    throw new TypeError(
      `${identity.name}: the form names its rows by the key (${sent}), but this mutation's resource finds them by (${identity.fields.join(", ")}). Give <KeyInput> or <KeyCheckbox> the resource's key, or make the mutation with the resource's by().`,
    );
  }
}
