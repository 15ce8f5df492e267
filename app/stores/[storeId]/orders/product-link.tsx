import Link from "next/link";
import { OrderLine } from "@/generated/identities";
import { productRoute } from "@/routes";

/** The foreign key is the product's key, so the link needs no query. */
export function ProductLink({ line }: { line: { storeId: number; sku: string | null } }) {
  const product = OrderLine.parent(line, "product");
  return product ? (
    <Link href={productRoute.path(product)}>{product.sku}</Link>
  ) : (
    <span className="muted">Deleted product</span>
  );
}
