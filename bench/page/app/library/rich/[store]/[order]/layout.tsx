import { orders, stores } from "../../resources";

export default async function Layout({
  params,
  children,
}: LayoutProps<"/library/rich/[store]/[order]">) {
  const [store, order] = await Promise.all([
    stores.load(params, { redirect: false }),
    orders.load(params, { redirect: false }),
  ]);
  return (
    <article>
      {store.name} {order.number} {children}
    </article>
  );
}
