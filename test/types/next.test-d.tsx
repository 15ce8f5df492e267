import { identity, part, recordHelpers, route } from "to-param";
import { findManyByGlobalParam, resource, type MutationResult } from "to-param/next";
import { KeyInput, recordLink, useRouteKey } from "to-param/react";
import { expectTypeOf } from "vitest";

const Product = identity("Product", { storeId: part.int(), sku: part.string() });
const Store = identity("Store", { id: part.int() });
const localized = route("/[locale]/[storeId]/[...name]", Product);
const mug = Product.tag({ storeId: 7, sku: "MUG-01" });
const anyone = { authorize: () => true };
const form = new FormData();

const products = resource(localized, {
  find: async (key, { params }) => (key.sku ? { ...key, locale: params.locale } : null),
});
const stores = resource(Store, { find: (key) => key });
type Row = { storeId: number; sku: string; locale: string };

expectTypeOf(await products.load(Promise.resolve({}))).toEqualTypeOf<Row>();
expectTypeOf(await findManyByGlobalParam([products, stores], [])).toEqualTypeOf<
  (Row | { id: number } | null)[]
>();
expectTypeOf(products.staticParams([mug], { locale: "de" })).toEqualTypeOf<
  { locale: string; storeId: string; name: string[] }[]
>();
// @ts-expect-error the locale is missing
await products.find("7-a");
// @ts-expect-error a scoped route needs a scope
resource(route("/[id]", Product, { scope: ["storeId"] }), { find: (key) => key });
// @ts-expect-error authorize is required
products.mutation({}, () => {});

const save = products.mutation({ ...anyone, reply: (id: number) => id }, (row) => row.storeId);
expectTypeOf(await save.bind(null, "7-a")()).toEqualTypeOf<MutationResult<number>>();
expectTypeOf(await save.bind(null, "7-a")(null, form)).toEqualTypeOf<MutationResult<number>>();
// @ts-expect-error only a param can be bound
save.bind(null, mug);

const RecordLink = recordLink(recordHelpers([localized, Store]).pathFor);

export function Component() {
  expectTypeOf(useRouteKey(localized)).toEqualTypeOf<{ storeId: number; sku: string } | null>();
  return (
    <>
      <RecordLink to={mug} params={{ locale: "de" }} prefetch={false} className="a" />
      {/* @ts-expect-error the locale is missing */}
      <RecordLink to={mug} />
      <KeyInput of={Product} value={mug} />
      <KeyInput of={resource(Product, { find: (key) => key })} value={mug} />
      {/* @ts-expect-error -- a resource takes its own key */}
      <KeyInput of={resource(Store, { find: (key) => key })} value={mug} />
      {/* @ts-expect-error -- and needs its route's segments */}
      <KeyInput of={resource(localized, { find: (key) => key })} value={mug} />
      {/* @ts-expect-error another identity's record */}
      <KeyInput of={Store} value={mug} />
      {/* @ts-expect-error the locale is missing */}
      <KeyInput of={localized} value={mug} />
    </>
  );
}
