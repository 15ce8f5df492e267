import { notFound } from "next/navigation";
import { KeyInput } from "to-param/react";
import { Store } from "@/generated/identities";
import { stores } from "@/resources";
import { canEdit } from "@/session";
import { createProduct } from "@/stores/product-actions";
import { ProductForm } from "@/stores/product-form";

export const metadata = { title: "New product" };

export default async function NewProductPage(props: PageProps<"/stores/[storeId]/products/new">) {
  const store = await stores.load(props.params);
  if (!(await canEdit({ storeId: store.id }))) notFound();
  return (
    <>
      <h1>New product</h1>
      <ProductForm
        action={createProduct}
        product={null}
        fields={{ sku: "", title: "", price: "" }}
        submit="Create"
      >
        <KeyInput of={Store} value={store} />
      </ProductForm>
    </>
  );
}
