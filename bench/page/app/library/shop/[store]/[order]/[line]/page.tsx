import Link from "next/link";
import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { db } from "@/db";
import { Order, OrderLine, Store } from "@/generated/identities";

const lineRoute = route("/library/shop/[store]", Store.by.slug, { readable: true })
  .nest("/[order]", Order)
  .nest("/[line]", OrderLine);
const find = finders(db, {
  store: () => ({ id: { in: [7, 8] } }),
  order: "store",
  orderLine: "order",
});
const lines = resource(lineRoute, find.orderLine());

type Props = PageProps<"/library/shop/[store]/[order]/[line]">;

export async function generateMetadata({ params }: Props) {
  return { title: (await lines.load(params)).description };
}

export default async function Page({ params }: Props) {
  const line = await lines.load(params);
  return (
    <article>
      <Link href={lineRoute.path(line)}>{line.description}</Link>
    </article>
  );
}
