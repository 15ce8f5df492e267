import { identity, part, recordHelpers, route, type KeyOf } from "to-param";
import { expectTypeOf } from "vitest";

const Product = identity("Product", { storeId: part.int(), sku: part.string() });
const Store = identity("Store", { id: part.int(), kind: part.enum(["a", "b"]).nullable() });
const mug = { storeId: 7, sku: "MUG-01" };

// Identities

interface Row {
  storeId: number;
  sku: string;
  title: string;
}
declare const row: Row;
Product.toParam(row);
Product.toParam({ storeId: 7, sku: "a", title: "more than the key" });
Product.toParam([7, "a"]);
Product.toParam(Product.toKey(mug));
// @ts-expect-error a missing part
Product.toParam({ storeId: 7 });
// @ts-expect-error an undefined part
Product.toParam({ storeId: 7, sku: undefined });
// @ts-expect-error a mistyped part
Product.domId({ storeId: "7", sku: "a" });
// @ts-expect-error a short tuple
Product.toParam([7]);
// @ts-expect-error a mistyped tuple
Product.toParam([7, 8]);
// @ts-expect-error another identity's tag
Product.toParam({ ...mug, $identity: "Store" });
// @ts-expect-error not a member
Store.toParam({ id: 1, kind: "c" });
// @ts-expect-error not a part
Product.pick("title");

expectTypeOf(Product.fromParam(0)).toEqualTypeOf<{ storeId: number; sku: string } | null>();
expectTypeOf<KeyOf<typeof Store>>().toEqualTypeOf<{ id: number; kind: "a" | "b" | null }>();
expectTypeOf(Product.pick("sku", "storeId").toKey(mug)).toEqualTypeOf<[string, number]>();
expectTypeOf(Product.tag(mug).$identity).toEqualTypeOf<"Product">();

const Wide = identity("Wide", {
  ...Product.parts,
  ...Store.parts,
  on: part.date(),
  at: part.time(),
});
expectTypeOf(
  Wide.toKey({ ...mug, id: 1, kind: null, on: new Date(), at: new Date() }).length,
).toEqualTypeOf<6>();

// Routes

const productRoute = route("/(shop)/stores/[storeId]/products/[id]", Product);
expectTypeOf(productRoute.path(mug)).toEqualTypeOf<`/stores/${string}/products/${string}`>();
expectTypeOf(
  productRoute.child("/edit").path(mug, { hash: "a" }),
).toEqualTypeOf<`/stores/${string}/products/${string}/edit`>();
expectTypeOf(productRoute.parse({})).toEqualTypeOf<{ storeId: number; sku: string } | null>();
// @ts-expect-error a missing part
productRoute.path({ sku: "a" });
// @ts-expect-error the child's segment is missing
productRoute.child("/[tab]").path(mug);

const localized = route("/[locale]/p/[id]", Product);
localized.path(mug, { locale: "de" });
localized.with({ locale: "de" }).path(mug);
// @ts-expect-error the locale is missing
localized.path(mug);
// @ts-expect-error not a segment outside the key
localized.with({ id: "x" });

const bySlug = route("/[store]/[id]", Product.pick("sku"), {
  segments: { store: (product: { store: { slug: string } }) => product.store.slug },
});
bySlug.path({ ...mug, store: { slug: "north" } });
// @ts-expect-error the include is missing
bySlug.path(mug);
// @ts-expect-error a tuple has no relation
bySlug.path(["a"]);

route("/[a]/[b]", Product, { segments: { a: ["sku"], b: ["storeId"] } }).path(mug);
// @ts-expect-error not a key field
route("/[id]", Product, { segments: { id: ["title"] } });
// @ts-expect-error not a segment
route("/[id]", Product, { segments: { other: ["sku"] } });

const scoped = route("/p/[id]", Product, { scope: ["storeId"], legacy: ({ id }) => ({ sku: id }) });
scoped.path({ sku: "a" });
expectTypeOf(scoped.parse({})).toEqualTypeOf<{ sku: string } | null>();

const own = route("/[storeId]/[id]", Product, {
  segments: { id: { parse: (text) => ({ sku: text }), format: ({ sku }) => sku } },
});
own.path([7, "a"]);

// Record helpers

const { toKey, domId, pathFor, fromGlobalParam } = recordHelpers([localized, Store]);
const store = Store.tag({ id: 1, kind: null });
domId(store);
expectTypeOf(toKey(Product.tag(mug)).length).toEqualTypeOf<2>();
expectTypeOf(
  pathFor(Product.tag(mug), { locale: "de", anchor: store }),
).toEqualTypeOf<`/${string}/p/${string}`>();
expectTypeOf(fromGlobalParam("")?.$identity).toEqualTypeOf<"Product" | "Store" | undefined>();
// @ts-expect-error no tag
domId(mug);
// @ts-expect-error a store has no route
pathFor(store);
// @ts-expect-error the locale is missing
pathFor(Product.tag(mug));
