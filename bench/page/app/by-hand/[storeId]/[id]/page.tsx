import Link from "next/link";
import { notFound } from "next/navigation";
import { cache } from "react";
import { client } from "@/db";

type Props = PageProps<"/by-hand/[storeId]/[id]">;

const find = cache((storeId: number, sku: string) =>
  client.product.findUnique({ where: { storeId_sku: { storeId, sku } } }),
);

async function load(params: Props["params"]) {
  const { storeId, id } = await params;
  return (await find(Number(storeId), decodeURIComponent(id))) ?? notFound();
}

export async function generateMetadata({ params }: Props) {
  return { title: (await load(params)).title };
}

export default async function Page({ params }: Props) {
  const { storeId, sku, title } = await load(params);
  return (
    <article id={`product_${storeId}_${sku}`}>
      <Link href={`/by-hand/${storeId}/${encodeURIComponent(sku)}`}>{title}</Link>
    </article>
  );
}
