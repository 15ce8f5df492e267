import { day, grouping } from "to-param/prisma";
import { Sale } from "@/app/generated/identities";
import { db } from "@/lib/db";
import { domId, RecordLink, SalesDay } from "@/lib/routes";
import { saleLinks } from "@/lib/sale-links";
import { repriceParts } from "./actions";

export const dynamic = "force-dynamic";

const salesDays = grouping(Sale, SalesDay, { sku: "sku", date: day("soldAt") });

export default async function Page() {
  const { rows: days } = await salesDays.page(db);
  const products = await db.product.findManyByKey([
    [7, "MUG 1.5/a"],
    [7, "GONE"],
    [7, "CUP"],
  ]);
  const repriced = await db.product.count({ where: { price: "2.5" } });
  return (
    <main>
      {days.map((group) => (
        <p key={domId(group)} id={domId(group)}>
          {group.count}
        </p>
      ))}
      {products.map((product, at) =>
        product ? (
          <RecordLink key={at} to={product}>
            {product.title}
          </RecordLink>
        ) : (
          <s key={at}>missing</s>
        ),
      )}
      <a href={saleLinks.path(await db.sale.findByKeyOrThrow([1]))}>Receipt</a>
      <output>{repriced}</output>
      <form action={repriceParts} />
    </main>
  );
}
