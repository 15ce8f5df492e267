import { recordHelpers, route } from "to-param";
import { resource } from "to-param/next";
import { recordLink } from "to-param/react";
import { db } from "@/db";
import { Product } from "@/generated/identities";

const productRoute = route("/library/[storeId]/[id]", Product);
const products = resource(productRoute, { find: (key) => db.product.findByKey(key) });
const { domId, pathFor } = recordHelpers([productRoute]);
const RecordLink = recordLink(pathFor);

type Props = PageProps<"/library/[storeId]/[id]">;

export async function generateMetadata({ params }: Props) {
  return { title: (await products.load(params)).title };
}

export default async function Page({ params }: Props) {
  const product = await products.load(params);
  return (
    <article id={domId(product)}>
      <RecordLink to={product}>{product.title}</RecordLink>
    </article>
  );
}
