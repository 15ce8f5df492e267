import { KeyInput } from "to-param/react";
import { FieldsForm } from "@/components/fields-form";
import { Store } from "@/generated/identities";
import { storesToAddTo } from "@/resources";
import { createProduct } from "@/stores/product-actions";
import { productFields } from "@/stores/product-fields";

export const metadata = { title: "New product" };

export default async function NewProductPage(props: PageProps<"/stores/[storeId]/products/new">) {
  const store = await storesToAddTo.load(props);
  return (
    <>
      <h1>New product</h1>
      <FieldsForm mutation={createProduct} fields={productFields(null)} submit="Create">
        <KeyInput of={Store} value={store} />
      </FieldsForm>
    </>
  );
}
