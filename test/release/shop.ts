import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { byKey } from "../../app/generated/identities/extension.ts";
import { Product, Store } from "../../app/generated/identities/index.ts";

/** The shop through which the releases wrote their links and former keys, on today's generated code. */
export function shopOn(client) {
  const db = client.$extends(byKey());
  const history = { model: "formerKey", lasting: { product: "uid" } };
  const find = finders(db, { store: () => ({}), product: "store" }, { history });
  const shopRoute = route("/shop/[store]", Store.by.slug, { readable: true });
  const itemRoute = shopRoute.nest("/[sku]", Product);
  const sorts = { title: { title: "asc" }, price: { price: "desc" } };
  return {
    db,
    itemRoute,
    shops: resource(shopRoute, find.store()),
    items: resource(itemRoute, find.product({ sorts })),
    itemsInKeyOrder: resource(itemRoute, find.product()),
  };
}

/** What Next gives the page at one of the shop's paths. */
export function paramsAt(path) {
  const [, , store, sku] = path.split("/");
  return sku ? { store, sku } : { store };
}
