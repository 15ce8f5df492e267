import { route } from "to-param";
import { resource } from "to-param/next";
import { Product } from "@/app/generated/identities";
import { db } from "@/lib/db";

const products = resource(route("/cached/[storeId]/[sku]", Product), {
  find: (key) => db.product.findByKey(key),
});

export const generateStaticParams = () => [];

async function retitle() {
  "use server";
  products.revalidate(await db.product.updateByKey([8, "P0002"], { data: { title: "Fresh" } }));
}

/** Every product's page has the form, so that it can be sent from another page than its own. */
export default async function Page({ params }: { params: Promise<object> }) {
  return (
    <form action={retitle}>
      <h1>{(await products.load(params)).title}</h1>
    </form>
  );
}
