import { lineRoute, lines, productRoute, products } from "../../../resources";

type Props = PageProps<"/library/rich/[store]/[order]/[line]">;

export async function generateMetadata({ params }: Props) {
  return { title: (await lines.load(params)).description };
}

export default async function Page({ params, searchParams }: Props) {
  const line = await lines.load(params);
  const { store, order } = await params;
  const [{ previous, next }, ofOrder, ofStore] = await Promise.all([
    lines.neighbours(line),
    lines.list({ params: { store, order }, searchParams }, { name: "lines" }),
    products.list({ params: { store }, searchParams }, { take: 5 }),
  ]);
  return [
    ...[line, previous, next, ...ofOrder.rows].map((one) => one && lineRoute.path(one)),
    ...ofStore.rows.map((product) => productRoute.path(product)),
  ]
    .map((path) => path?.split("/").slice(3).join("/"))
    .join(" ");
}
