import { attributes, upcase } from "to-param/attributes";
// If a compiler can't read the library's types, they become `any` and these lines stop failing.
import { assertRoundTrips, selectorFor } from "to-param/testing";
import { Product } from "@/app/generated/identities";
import { projectResource } from "@/app/orgs/[org]/projects/resource";
import { projectRoute } from "@/app/orgs/[org]/projects/routes";
import { db } from "./db";
import { storeProductRoute } from "./routes";

export async function mistakes() {
  // @ts-expect-error A part is missing.
  storeProductRoute.path({ storeId: 7 });
  // @ts-expect-error A part has the wrong type.
  await db.product.findByKey({ storeId: "7", sku: "CUP" });
  const row = await db.product.findByKeyOrThrow([7, "CUP"], { select: { sku: true } });
  // @ts-expect-error The title was not selected.
  row.title.trim();
  // @ts-expect-error A part is missing.
  selectorFor(Product, { sku: "CUP" });
  // @ts-expect-error There is no such part.
  assertRoundTrips(Product, { values: { title: ["Cup"] } });
  // @ts-expect-error The parent is missing.
  projectRoute.path({ slug: "web" });
  // @ts-expect-error A found row has Prisma's own type.
  (await projectResource.load({})).seats?.trim();
  // @ts-expect-error A normaliser is not a string.
  attributes({ normalize: { sku: [upcase, "strip"] } });
}
