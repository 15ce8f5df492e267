import { db } from "@/db";
import { domId, RecordLink } from "@/routes";
import { visibleStores } from "@/session";

export const metadata = { title: "Stores" };

export default async function StoresPage() {
  const stores = await db.store.findMany({
    where: await visibleStores(),
    include: { _count: true },
  });
  return (
    <>
      <h1>Stores</h1>
      <p className="muted">
        Both stores use the same SKUs. An editor reaches one store; a viewer reads both.
      </p>
      <div className="cards">
        {stores.map((store) => (
          <RecordLink key={store.id} to={store} id={domId(store)} className="card">
            <h2>{store.name}</h2>
            {store._count.products} products, {store._count.orders} orders
          </RecordLink>
        ))}
      </div>
    </>
  );
}
