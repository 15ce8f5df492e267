import Link from "next/link";
import { notFound } from "next/navigation";
import { cache } from "react";
import { client } from "@/db";

type Props = PageProps<"/by-hand/shop-from-row/[store]/[order]/[line]">;

// As the library does, it builds its link from the store's slug as that is stored.
const find = cache((slug: string, orderNumber: number, position: number) =>
  client.orderLine.findFirst({
    where: { orderNumber, position, order: { store: { slug, id: { in: [7, 8] } } } },
    include: { order: { select: { store: { select: { slug: true } } } } },
  }),
);

async function load(params: Props["params"]) {
  const { store, order, line } = await params;
  return (await find(decodeURIComponent(store), Number(order), Number(line))) ?? notFound();
}

export async function generateMetadata({ params }: Props) {
  return { title: (await load(params)).description };
}

export default async function Page({ params }: Props) {
  const { order, orderNumber, position, description } = await load(params);
  return (
    <article>
      <Link href={`/by-hand/shop/${order.store.slug}/${orderNumber}/${position}`}>
        {description}
      </Link>
    </article>
  );
}
