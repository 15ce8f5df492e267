import Link from "next/link";
import { ScrollTo } from "to-param/react";
import { KeyCard } from "@/components/key-card";
import { MutationForm } from "@/components/mutation-form";
import { Pager } from "@/components/pager";
import { SortHeader } from "@/components/sort-header";
import { Submit } from "@/components/submit";
import { money } from "@/format";
import { orders, products, stores } from "@/resources";
import { domId, newProductRoute, productsCsvRoute, RecordLink, shopRoute } from "@/routes";
import { ProductTick } from "../product-tick";
import { matching } from "../search";
import { SearchBox } from "../search-box";
import { loadSearch, queryOf } from "../search-params";
import { ShopForm } from "../shop-form";
import { archiveProducts } from "../store-actions";

export default async function StorePage(props: PageProps<"/stores/[storeId]">) {
  const store = await stores.load(props);
  const search = await loadSearch(props.searchParams);
  const [{ rows, sort, links, total, around }, placed] = await Promise.all([
    products.list(props, { take: 20, total: true, where: matching(search.q) }),
    orders.list(props, { name: "orders", take: 5 }),
  ]);
  const isEditable = await stores.can("update", store);
  const sorting = (name: "sku" | "title" | "price") => ({
    href: links.sorted(sort === name ? `-${name}` : name),
    direction:
      sort === name ? ("ascending" as const) : sort === `-${name}` && ("descending" as const),
  });

  return (
    <>
      <div className="heading">
        <h1>{store.name}</h1>
        {isEditable && (
          <Link href={newProductRoute.path(store)} className="button">
            New product
          </Link>
        )}
      </div>
      <KeyCard record={store} />

      <h2>Orders</h2>
      <p className="inline">
        {placed.rows.map((order) => (
          <RecordLink key={order.number} to={order} id={domId(order)} className="button quiet">
            Order {order.number}
          </RecordLink>
        ))}
      </p>

      <Pager links={placed.links} label="Pages of orders" />

      <div className="heading">
        <h2>
          Products <span className="muted">({total})</span>
        </h2>
        <SearchBox />
      </div>
      {around && <ScrollTo id={domId(around)} />}
      {rows.length === 0 ? (
        <p className="empty">
          {search.q ? (
            <>
              No product matches. <Link href={links.with({ q: null })}>Show all</Link>
            </>
          ) : (
            "No products here."
          )}
        </p>
      ) : (
        <MutationForm mutation={archiveProducts}>
          <table>
            <thead>
              <tr>
                <SortHeader {...sorting("sku")}>SKU</SortHeader>
                <SortHeader {...sorting("title")}>Title</SortHeader>
                <SortHeader {...sorting("price")} className="number">
                  Price
                </SortHeader>
              </tr>
            </thead>
            <tbody>
              {rows.map((product) => (
                <tr key={product.uid} id={domId(product)} aria-current={product === around}>
                  <td className="sku">
                    {isEditable && <ProductTick uid={product.uid} sku={product.sku} />}
                    <RecordLink to={product} query={queryOf(search)}>
                      {product.sku}
                    </RecordLink>
                  </td>
                  <td className="wraps">
                    {product.title} {product.archived && <span className="badge">Archived</span>}
                  </td>
                  <td className="number">{money(product.price)}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {isEditable && (
            <p className="inline">
              <Submit className="quiet">Archive selected</Submit>
              <Submit className="quiet" name="restore">
                Restore selected
              </Submit>
            </p>
          )}
        </MutationForm>
      )}
      <Pager links={links} label="Pages of products" />
      <p>
        <a href={productsCsvRoute.path(store)}>Export as CSV</a>
      </p>

      <h2>Shop</h2>
      <p>
        Customers see it at <Link href={shopRoute.path(store)}>{shopRoute.path(store)}</Link>.
      </p>
      {isEditable && <ShopForm store={store} />}
    </>
  );
}
