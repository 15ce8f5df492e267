import Link from "next/link";
import { money } from "@/format";
import { shopItems } from "@/resources";
import { domId, shopRoute } from "@/routes";

type Props = PageProps<"/shop/[store]/[sku]">;

export async function generateMetadata({ params }: Props) {
  return { title: (await shopItems.load(params)).title };
}

export default async function ShopItemPage(props: Props) {
  const item = await shopItems.load(props);
  return (
    <article id={domId(item, "shop_page")}>
      <h1>{item.title}</h1>
      <p>
        <code>{item.sku}</code> · {money(item.price)}
      </p>
      <Link href={shopRoute.path(item.store)}>Back to the shop</Link>
    </article>
  );
}
