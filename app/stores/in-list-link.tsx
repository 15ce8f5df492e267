import Link from "next/link";
import { around } from "to-param";
import { Product } from "@/generated/identities";
import { storeRoute } from "@/routes";

/** Opens the store's list on the page that has this product. */
export function InListLink({ product }: { product: { storeId: number; sku: string } }) {
  return (
    <Link href={storeRoute.path({ id: product.storeId }, around(Product, product))}>
      Show in the store’s list
    </Link>
  );
}
