import {
  attributes,
  derive,
  evenIfNull,
  join,
  nullify,
  split,
  squish,
  strip,
  truncate,
  upcase,
  type FieldErrors,
  type FormValues,
} from "to-param/attributes";
import * as v from "valibot";
import { expectTypeOf } from "vitest";
import { z } from "zod";

const product = attributes({
  normalize: { sku: [strip, upcase], title: [squish, nullify, truncate()], tags: [nullify] },
  defaults: { price: "0" },
});

// Normalisers alone
expectTypeOf(strip(" a ")).toEqualTypeOf<string>();
expectTypeOf(strip(null)).toEqualTypeOf<null>();
expectTypeOf(nullify("")).toEqualTypeOf<string | null>();
expectTypeOf(nullify([""])).toEqualTypeOf<string[]>();

// Results follow the rules
expectTypeOf(product.apply({ sku: "a", title: "b", tags: ["c"], stock: 1 })).toEqualTypeOf<{
  sku: string;
  title: string | null;
  tags: string[];
  stock: number;
  price: "0";
}>();
expectTypeOf(product.apply({} as { price?: string | null })).toEqualTypeOf<{
  price: string | null;
}>();
expectTypeOf(product.applyUpdate({} as { sku?: string })).toEqualTypeOf<{ sku?: string }>();
expectTypeOf(product.normalize({ sku: "a" })).toEqualTypeOf<{ sku: string }>();
expectTypeOf(product.apply(null as unknown)).toBeUnknown();
expectTypeOf(product.apply(null)).toBeNull();

// Inline functions need no annotations
const inline = attributes({
  normalize: { tags: [(text) => text.split(","), strip], count: [(text) => text.length] },
  virtual: { secret: (value) => ({ hasSecret: value !== "" }) },
  derived: { free: derive(["price"], ({ price }) => Number(price) === 0) },
  defaults: {
    id: () => Date.now(),
    label: (fields) => String(fields.id),
    price: evenIfNull(0),
    notes: [] as string[],
  },
});
expectTypeOf(
  inline.apply({ tags: "a", count: "b", secret: "c", price: 1 as number | null }),
).toEqualTypeOf<{
  tags: string[];
  count: number;
  hasSecret: boolean;
  free: boolean;
  id: number;
  label: string;
  price: number;
  notes: string[];
}>();

// Virtual and derived fields are certain only when their inputs are
const person = attributes({
  virtual: { name: split(["first", "last"]) },
  derived: { slug: join(["first", "last"]), path: derive(["slug"], ({ slug }) => String(slug)) },
});
expectTypeOf(person.apply({ name: "a" })).toEqualTypeOf<{
  first: string | null;
  last: string | null;
  slug: string | null;
  path: string;
}>();
expectTypeOf(person.applyUpdate({} as { name?: string })).toEqualTypeOf<{
  first?: string | null;
  last?: string | null;
  slug?: string | null;
  path?: string;
}>();

// Extending
const extended = product.extend({ normalize: { sku: [nullify] }, defaults: { price: 1 } });
expectTypeOf(extended.withLengths({}).apply({ sku: "a" })).toEqualTypeOf<{
  sku: string | null;
  price: 1;
}>();

// Schemas
const schema = z.object({ sku: z.string() });
expectTypeOf(z.preprocess(product.apply, schema).parse({})).toEqualTypeOf<{ sku: string }>();
expectTypeOf(await product.parse(new FormData(), schema)).toEqualTypeOf<
  { ok: true; data: { sku: string } } | { ok: false; errors: FieldErrors; values: FormValues }
>();
const parsed = await product.parse({}, v.object({ stock: v.number() }));
if (parsed.ok) expectTypeOf(parsed.data).toEqualTypeOf<{ stock: number }>();

// Any set of rules fits code that knows none of the fields
interface Untyped {
  apply(values: Record<string, unknown>): Record<string, unknown>;
  applyUpdate(values: Record<string, unknown>): Record<string, unknown>;
  normalize(values: Record<string, unknown>): Record<string, unknown>;
  withLengths(lengths: Readonly<Record<string, number | undefined>>): Untyped;
}
export const untyped: Untyped[] = [product, inline, person, extended];

// @ts-expect-error The option is `normalize`.
attributes({ normalise: {}, defaults: {} });
// @ts-expect-error A normaliser takes a string.
attributes({ normalize: { a: [(value: number) => value] } });
// @ts-expect-error `truncate` must be called.
attributes({ normalize: { a: [truncate] } });
// @ts-expect-error Only declared sources can be read.
derive(["a"], ({ b }) => b);
// @ts-expect-error A derived field needs a source.
join([]);
// @ts-expect-error A virtual field is not in the result.
String(person.apply({ name: "a" }).name);
// @ts-expect-error An update has no defaults.
String(product.applyUpdate({ sku: "a" }).price);
