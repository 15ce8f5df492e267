import Link from "next/link";
import { KeyCheckbox } from "to-param/react";
import { KeyCard } from "@/components/key-card";
import { Pager } from "@/components/pager";
import { Submit } from "@/components/submit";
import { db } from "@/db";
import { money } from "@/format";
import { Product } from "@/generated/identities";
import { stores } from "@/resources";
import { domId, newProductRoute, RecordLink } from "@/routes";
import { notFoundIfBadCursor, readQuery } from "@/search-params";
import { canEdit } from "@/session";
import { archiveProducts } from "../product-actions";

export default async function StorePage({ params, searchParams }: PageProps<"/stores/[storeId]">) {
  const store = await stores.load(params);
  const where = { storeId: store.id };
  const { after, before } = await readQuery(searchParams);
  const { rows, next, previous } = await db.product
    .pageByKey({ where, take: 20, ...(before ? { before } : { after }) })
    .catch(notFoundIfBadCursor);
  const orders = await db.order.findMany({ where });
  const isEditable = await canEdit(where);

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
        {orders.map((order) => (
          <RecordLink key={order.number} to={order} id={domId(order)} className="button quiet">
            Order {order.number}
          </RecordLink>
        ))}
      </p>

      <h2>Products</h2>
      {rows.length === 0 ? (
        <p className="empty">No products here.</p>
      ) : (
        <form action={archiveProducts}>
          <table>
            <thead>
              <tr>
                <th>SKU</th>
                <th>Title</th>
                <th className="number">Price</th>
              </tr>
            </thead>
            <tbody>
              {rows.map((product) => (
                <tr key={product.uid} id={domId(product)}>
                  <td>
                    {isEditable && (
                      <KeyCheckbox
                        of={Product.by.uid}
                        value={product}
                        aria-label={`Select ${product.sku}`}
                      />
                    )}
                    <RecordLink to={product}>{product.sku}</RecordLink>
                  </td>
                  <td>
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
        </form>
      )}
      <Pager
        links={{ Previous: previous && { before: previous }, Next: next && { after: next } }}
      />
    </>
  );
}
