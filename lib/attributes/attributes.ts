import type { FormValues } from "../core/form-fields.ts";
import type { StandardSchema } from "../core/standard-schema.ts";
import { applyCreate, applyUpdate, normalizeFields } from "./apply.ts";
import { bindLengths, type Lengths } from "./column-lengths.ts";
import { isFields, type FieldMap } from "./fields.ts";
import { parse, type ParseOptions, type ParseResult } from "./parse.ts";
import type { Created, Extended, Normalized, Updated } from "./result-types.ts";
import { mergeRules, type Rules } from "./rule-set.ts";
import type { Parsed } from "./sent-types.ts";

type None = Record<never, never>;

// An alias, which a user's declaration files can spell out without importing it.
type RuleSet<Normalize, Virtual, Derive, Defaults> = {
  /** Normalisers for each field, run in order. */
  readonly normalize: Normalize;
  /** Inputs that are not stored. Each returns the fields to store in its place. */
  readonly virtual: Virtual;
  /** Fields computed from others, in order. */
  readonly derived: Derive;
  /** Values, or functions of the fields so far, for what a create leaves out. */
  readonly defaults: Defaults;
};

/** An immutable set of rules. Its methods change no argument and work unbound. */
export interface Attributes<R extends Rules> {
  /** The rules as declared, frozen. */
  readonly rules: R;
  /** Prepares a create with every rule. What is not an object of fields is returned as it is. */
  readonly apply: <Values>(values: Values) => Created<Values, R>;
  /**
   * Prepares an update: `apply` without defaults. Throws `AttributeError` if it has only some of
   * a derived field's sources, or an operation such as `{ increment: 1 }` for one.
   */
  readonly applyUpdate: <Values>(values: Values) => Updated<Values, R>;
  /** Runs only the normalisers, on the fields present. For a key typed into a search box. */
  readonly normalize: <Values>(values: Values) => Normalized<Values, R>;
  /** Reads a form or an object, applies the rules, and validates with any Standard Schema. */
  readonly parse: <
    Input extends object,
    Data,
    Accepted = unknown,
    Update extends boolean | undefined = undefined,
  >(
    input: Input,
    schema: StandardSchema<Accepted, Data>,
    options?: ParseOptions<Update>,
  ) => Promise<
    ParseResult<
      Parsed<Accepted, Data, Update>,
      Input extends FormData | URLSearchParams ? FormValues : Record<string, unknown>
    >
  >;
  /** A copy with more rules. Normalisers run after a field's own; other rules replace theirs. */
  readonly extend: <
    const Normalize extends Rules["normalize"] = None,
    Virtual extends Rules["virtual"] = None,
    Derive extends Rules["derived"] = None,
    const Defaults extends Rules["defaults"] = None,
  >(
    rules: AttributesOptions<Normalize, Virtual, Derive, Defaults>,
  ) => Attributes<Extended<R, RuleSet<Normalize, Virtual, Derive, Defaults>>>;
  /** A copy in which `truncate()` cuts to these lengths. Throws if a field that needs one has none. */
  readonly withLengths: (lengths: Lengths) => Attributes<R>;
}

// `Partial<Rules>` types the parameters of inline functions.
type AttributesOptions<Normalize, Virtual, Derive, Defaults> = Partial<
  RuleSet<Normalize, Virtual, Derive, Defaults>
> &
  Partial<Rules>;

/**
 * Declares how a record's values are cleaned before they are saved.
 *
 * ```ts
 * const product = attributes({ normalize: { sku: [strip, upcase] }, defaults: { price: "0" } });
 * product.apply({ sku: " mug-01 " }); // { sku: "MUG-01", price: "0" }
 * ```
 */
export function attributes<
  const Normalize extends Rules["normalize"] = None,
  Virtual extends Rules["virtual"] = None,
  Derive extends Rules["derived"] = None,
  const Defaults extends Rules["defaults"] = None,
>(
  rules: AttributesOptions<Normalize, Virtual, Derive, Defaults>,
): Attributes<RuleSet<Normalize, Virtual, Derive, Defaults>> {
  // The one place where the untyped steps meet the types that describe their results.
  return build(mergeRules({}, rules)) as Attributes<RuleSet<Normalize, Virtual, Derive, Defaults>>;
}

function build(declared: Rules, lengths?: Lengths): unknown {
  const rules = lengths ? bindLengths(declared, lengths) : declared;

  const onCopy = (step: (rules: Rules, fields: FieldMap) => void) => (values: unknown) => {
    if (!isFields(values)) return values;
    const fields = new Map(Object.entries(values));
    step(rules, fields);
    return Object.fromEntries(fields);
  };

  return Object.freeze({
    rules: declared,
    apply: onCopy(applyCreate),
    applyUpdate: onCopy(applyUpdate),
    normalize: onCopy(normalizeFields),
    parse: (input: unknown, schema: StandardSchema, options?: ParseOptions) =>
      parse(rules, input, schema, options),
    extend: (added: Partial<Rules>) => build(mergeRules(declared, added), lengths),
    withLengths: (added: Lengths) => build(declared, { ...added }),
  } satisfies Record<keyof Attributes<Rules>, unknown>);
}
