import type { AnyIdentity } from "./identity-types.ts";

/** What a person typed into a form, before normalising and without files. */
export type FormValues = Partial<Record<string, string | string[]>>;

/** Starts the name of every hidden field that the library writes. */
export const HIDDEN_FIELD_PREFIX = "$key.";

/** Starts the name of every field that holds a key of this model. */
export function modelFieldPrefix({ options }: AnyIdentity): string {
  return `${HIDDEN_FIELD_PREFIX}${options.domName}.`;
}

/**
 * It lists the key's fields, so that one unique key of a model is never read as another. The row's
 * fingerprint goes in the name, so that the input's value is the plain param.
 */
export function keyFieldName(identity: AnyIdentity, fingerprint?: string): string {
  const name = modelFieldPrefix(identity) + identity.fields.join(".");
  return fingerprint ? `${name}:${fingerprint}` : name;
}

export function segmentFieldName(segment: string): string {
  return `${HIDDEN_FIELD_PREFIX}[${segment}]`;
}

/** What one `<KeyInput>` or ticked `<KeyCheckbox>` sent. */
export interface SentKey {
  readonly name: string;
  readonly param: FormDataEntryValue;
  readonly fingerprint: string | undefined;
}

/** The keys of this identity in a form, in the order sent. */
export function keysInForm(identity: AnyIdentity, form: FormData): SentKey[] {
  const wanted = keyFieldName(identity);
  return [...form].flatMap(([name, param]) => {
    const [field, fingerprint] = name.split(":");
    return field === wanted ? { name, param, fingerprint } : [];
  });
}
