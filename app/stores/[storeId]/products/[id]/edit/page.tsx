import { KeyInput } from "to-param/react";
import { FieldsForm } from "@/components/fields-form";
import { MutationForm } from "@/components/mutation-form";
import { Submit } from "@/components/submit";
import { Product, Store } from "@/generated/identities";
import { productsToEdit } from "@/resources";
import { deleteProduct, saveProduct } from "@/stores/product-actions";
import { productFields } from "@/stores/product-fields";

export const metadata = { title: "Edit product" };

export default async function EditPage(props: PageProps<"/stores/[storeId]/products/[id]/edit">) {
  const product = await productsToEdit.load(props);

  return (
    <>
      <h1>Edit {product.sku}</h1>
      <p className="muted">
        A new SKU gives the product a new URL. Its old links, orders and pin follow it.
      </p>
      <FieldsForm mutation={saveProduct} fields={productFields(product)} submit="Save">
        <KeyInput of={Product.by.uid} value={product} />
      </FieldsForm>

      <details>
        <summary>Delete this product</summary>
        <p className="muted">This can’t be undone. Orders keep their lines.</p>
        <MutationForm mutation={deleteProduct} className="inline">
          <KeyInput of={Store} value={{ id: product.storeId }} />
          <input type="hidden" name="product" value={Product.by.uid.toParam(product)} />
          <Submit className="danger">Delete for good</Submit>
        </MutationForm>
      </details>
    </>
  );
}
