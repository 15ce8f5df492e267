import { identity, part } from "to-param";
import { attributes, strip } from "to-param/attributes";
import { mutation, resource } from "to-param/next";
import { signedResource } from "to-param/signed";
import { expectTypeOf } from "vitest";
import { z } from "zod";

const Item = identity("Item", { id: part.int() });
const items = resource(Item, { find: (key) => key });
const links = signedResource("/i/[token]", Item, {
  find: (key) => key,
  secrets: () => [""],
  purpose: "edit",
  expiresIn: "1d",
  state: false,
});

const input = z.object({
  title: z.string(),
  status: z.string().default("draft"),
  at: z.date(),
  lines: z.array(z.object({ qty: z.number().default(1) })),
});
const priced = { authorize: () => true, input, attributes: attributes({ defaults: { price: 0 } }) };

// Attributes that have defaults
// @ts-expect-error -- it must say whether they apply
items.mutation(priced, () => {});
// @ts-expect-error -- so must a bulk mutation
items.bulkMutation(priced, () => {});
// @ts-expect-error -- and a signed one
links.mutation(priced, () => {});
// @ts-expect-error -- undefined says nothing
items.mutation({ ...priced, update: undefined }, () => {});
items.bulkMutation({ ...priced, update: true }, () => {});
links.mutation({ ...priced, update: false }, () => {});
items.mutation({ ...priced, attributes: attributes({ normalize: { title: [strip] } }) }, () => {});
mutation(priced, () => {});

// An update may lack what a default would have filled in
type Updated = { title: string; status?: string; at: Date; lines: { qty?: number }[] };
items.mutation({ ...priced, update: true, authorize: (row) => row.id > 0 }, (_, data) =>
  expectTypeOf(data).toEqualTypeOf<Updated>(),
);
items.mutation({ ...priced, update: false }, (_, data) =>
  expectTypeOf(data).toEqualTypeOf<z.output<typeof input>>(),
);
const parsed = await priced.attributes.parse({}, input, { update: true });
if (parsed.ok) expectTypeOf(parsed.data).toEqualTypeOf<Updated>();
