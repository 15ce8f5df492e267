import Link from "next/link";
import { stores } from "@/resources";
import { RecordLink } from "@/routes";

type Props = LayoutProps<"/stores/[storeId]">;

export async function generateMetadata({ params }: Props) {
  const { name } = await stores.load(params, { redirect: false });
  return { title: { default: name, template: `%s · ${name}` } };
}

export default async function StoreLayout({ params, children }: Props) {
  const store = await stores.load(params, { redirect: false });
  return (
    <>
      <nav aria-label="Breadcrumb" className="muted crumbs">
        <Link href="/stores">Stores</Link> / <RecordLink to={store}>{store.name}</RecordLink>
      </nav>
      {children}
    </>
  );
}
