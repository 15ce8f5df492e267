import { resource } from "to-param/next";
import { db } from "@/lib/db";
import { storeProductRoute } from "@/lib/routes";
import { Sku } from "./sku";

const products = resource(storeProductRoute, { find: (key) => db.product.findByKey(key) });

export default async function Page({ params }: { params: Promise<object> }) {
  const product = await products.load(params);
  return (
    <main>
      <h1>{product.$identity}</h1>
      <Sku />
    </main>
  );
}
