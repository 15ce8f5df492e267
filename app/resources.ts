import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { db } from "./db";
import { Product } from "./generated/identities";
import { eventGroups, eventMonths, eventWeeks } from "./groupings";
import {
  editProductRoute,
  EventMonth,
  EventWeek,
  groupRoute,
  lineRoute,
  newProductRoute,
  orderRoute,
  productRoute,
  shopItemRoute,
  shopRoute,
  storeRoute,
} from "./routes";
import { editedStore, isEditor, visibleStores } from "./session";
import { productSorts } from "./stores/product-sorts";

const history = { model: "formerKey", lasting: { product: "uid" } } as const;

export const find = finders(
  db,
  {
    event: () => ({}),
    store: { where: visibleStores, write: editedStore },
    product: "store",
    order: "store",
    orderLine: "order",
  },
  { history },
);

export const groups = resource(
  groupRoute,
  find.event.groups(eventGroups, {
    sorts: { newest: "desc", oldest: "asc", busiest: { count: "desc" } },
  }),
);
export const weeks = resource(EventWeek, find.event.groups(eventWeeks));
export const months = resource(EventMonth, find.event.groups(eventMonths));

export const stores = resource(storeRoute, find.store());
export const products = resource(productRoute, find.product({ sorts: productSorts }));
/** For forms: a tab left open across a rename can't edit whichever product took the old SKU. */
export const productsByUid = products.by(Product.by.uid);
// The pages of forms, which only an editor has.
const where = async () => ((await isEditor()) ? {} : null);
export const storesToAddTo = resource(newProductRoute, find.store({ where }));
export const productsToEdit = resource(editProductRoute, find.product({ where }));

export const orders = resource(
  orderRoute,
  find.order({ include: { lines: { orderBy: { position: "asc" } } } }),
);
export const lines = resource(lineRoute, find.orderLine());

// The shop is public, so it has rules of its own.
const findInShop = finders(
  db,
  { store: () => ({}), product: () => ({ archived: false }) },
  { history },
);

export const shops = resource(shopRoute, findInShop.store());
export const shopItems = resource(
  shopItemRoute,
  findInShop.product({ sorts: { title: productSorts.title } }),
);
