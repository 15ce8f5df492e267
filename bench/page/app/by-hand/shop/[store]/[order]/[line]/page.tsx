import Link from "next/link";
import { notFound } from "next/navigation";
import { cache } from "react";
import { client } from "@/db";

type Props = PageProps<"/by-hand/shop/[store]/[order]/[line]">;

// It reads no parent, and builds its link from the URL.
const find = cache((slug: string, orderNumber: number, position: number) =>
  client.orderLine.findFirst({
    where: { orderNumber, position, order: { store: { slug, id: { in: [7, 8] } } } },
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
  const { orderNumber, position, description } = await load(params);
  return (
    <article>
      <Link href={`/by-hand/shop/${(await params).store}/${orderNumber}/${position}`}>
        {description}
      </Link>
    </article>
  );
}
