import { findOrder, findStore } from "../../finds";

export default async function Layout({
  params,
  children,
}: LayoutProps<"/by-hand/rich/[store]/[order]">) {
  const asked = await params;
  const [store, order] = await Promise.all([
    findStore(asked.store),
    findOrder(asked.store, Number(asked.order)),
  ]);
  return (
    <article>
      {store.name} {order.number} {children}
    </article>
  );
}
