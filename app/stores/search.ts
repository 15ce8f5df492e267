import { createLoader } from "nuqs/server";
import { products } from "@/resources";
import { search } from "./search-params";

export const loadSearch = createLoader(search);

/** A filter for the products whose title or SKU holds the text. */
export async function matching(storeId: number, q: string) {
  const contains = q.trim().normalize();
  if (!contains) return {};
  const where = { OR: [{ title: { contains } }, { sku: { contains } }] };
  if (!/[%_\0]/.test(contains)) return where;

  // SQLite reads these characters as wildcards, and Prisma has no escape for them there.
  const rows = await products.all({ where: { storeId, ...where }, limit: 100_000 });
  const holds = (text: string) => text.toLowerCase().includes(contains.toLowerCase());
  return {
    sku: { in: rows.filter(({ title, sku }) => holds(title) || holds(sku)).map(({ sku }) => sku) },
  };
}
