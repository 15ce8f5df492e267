import { client } from "../../../../../../counted";
import { findLine } from "../../../finds";

type Props = PageProps<"/by-hand/rich/[store]/[order]/[line]">;

async function load(params: Props["params"]) {
  const { store, order, line } = await params;
  return findLine(store, Number(order), Number(line));
}

export async function generateMetadata({ params }: Props) {
  return { title: (await load(params)).description };
}

export default async function Page({ params }: Props) {
  const line = await load(params);
  const { storeId, orderNumber, position } = line;
  const { slug } = line.order.store;
  const where = { storeId, orderNumber };
  const [previous, next, lines, products] = await Promise.all([
    client.orderLine.findFirst({
      where: { ...where, position: { lt: position } },
      orderBy: { position: "desc" },
    }),
    client.orderLine.findFirst({
      where: { ...where, position: { gt: position } },
      orderBy: { position: "asc" },
    }),
    client.orderLine.findMany({ where, orderBy: { position: "asc" }, take: 50 }),
    client.product.findMany({ where: { storeId }, orderBy: { sku: "asc" }, take: 5 }),
  ]);
  return [
    ...[line, previous, next, ...lines].map(
      (one) => one && `${slug}/${orderNumber}/${one.position}`,
    ),
    ...products.map(
      ({ sku }) => `${slug}/products/${encodeURIComponent(sku).replace(/%(2F|25)/g, "~$1")}`,
    ),
  ].join(" ");
}
