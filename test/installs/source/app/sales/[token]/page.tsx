import { saleLinks } from "@/lib/sale-links";

export default async function Page({ params }: { params: Promise<object> }) {
  return <h1>{(await saleLinks.load(params)).sku}</h1>;
}
