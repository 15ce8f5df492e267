import Link from "next/link";
import { KeyCard } from "@/components/key-card";
import { money } from "@/format";
import { PinButton } from "@/pins/pin-button";
import { products } from "@/resources";
import { domId, editProductRoute, RecordLink } from "@/routes";
import { matching } from "@/stores/search";
import { loadSearch, queryOf } from "@/stores/search-params";

type Props = PageProps<"/stores/[storeId]/products/[id]">;

export async function generateMetadata({ params }: Props) {
  return { title: (await products.load(params)).title };
}

export default async function ProductPage({ params, searchParams }: Props) {
  const product = await products.load(params);
  const search = await loadSearch(searchParams);
  const { previous, next } = await products.neighbours(product, {
    sort: search.sort ?? "sku",
    where: matching(search.q),
  });
  return (
    <article id={domId(product, "page")}>
      <div className="heading">
        <h1>{product.title}</h1>
        {(await products.can("update", product)) && (
          <div className="inline">
            <PinButton record={product} />
            <Link href={editProductRoute.path(product)} className="button">
              Edit
            </Link>
          </div>
        )}
      </div>
      <p>
        <code>{product.sku}</code> · {money(product.price)}{" "}
        {product.archived && <span className="badge">Archived</span>}
      </p>
      <KeyCard record={product} />
      <nav aria-label="Other products" className="inline pager">
        {previous && (
          <RecordLink to={previous} query={queryOf(search)} rel="prev" className="button quiet">
            Previous: {previous.title}
          </RecordLink>
        )}
        {next && (
          <RecordLink to={next} query={queryOf(search)} rel="next" className="button quiet">
            Next: {next.title}
          </RecordLink>
        )}
      </nav>
    </article>
  );
}
