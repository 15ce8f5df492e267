import Link from "next/link";
import { Pager } from "@/components/pager";
import { money } from "@/format";
import { shopItems, shops } from "@/resources";
import { domId, shopItemRoute } from "@/routes";

type Props = PageProps<"/shop/[store]">;

export async function generateMetadata({ params }: Props) {
  return { title: (await shops.load(params)).name };
}

export default async function ShopPage(props: Props) {
  const shop = await shops.load(props);
  const { rows, links } = await shopItems.list(props, { take: 12 });
  return (
    <>
      <h1>{shop.name}</h1>
      {rows.length === 0 && <p className="empty">Nothing is on sale.</p>}
      <div className="cards">
        {rows.map((item) => (
          <Link
            key={item.uid}
            id={domId(item, "shop")}
            href={shopItemRoute.path(item)}
            className="card"
          >
            <h2>{item.title}</h2>
            {money(item.price)}
          </Link>
        ))}
      </div>
      <Pager links={links} />
    </>
  );
}
