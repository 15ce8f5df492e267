import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { expectTypeOf } from "vitest";
import { client } from "../../app/db.ts";
import * as first from "../release/fixtures/first/identities/index.ts";
import { byKey } from "../release/fixtures/second/identities/extension.ts";
import { Product, Store } from "../release/fixtures/second/identities/index.ts";

// Generated code is not checked itself, so a type that it can no longer name would become `any`.

expectTypeOf(first.Product.fromParam("")).toEqualTypeOf<{ storeId: number; sku: string } | null>();

const db = client.$extends(byKey());
const itemRoute = route("/shop/[store]", Store.by.slug).nest("/[sku]", Product);
const find = finders(db, { store: () => ({}), product: "store" });
const item = await resource(itemRoute, find.product({ select: { title: true } })).load({});
expectTypeOf(item).toEqualTypeOf<{
  title: string;
  storeId: number;
  sku: string;
  store: { slug: string };
}>();
// @ts-expect-error the key lacks a part
await db.product.findByKey({ storeId: 7 });
