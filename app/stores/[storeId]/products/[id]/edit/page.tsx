import { notFound } from "next/navigation";
import { KeyInput } from "to-param/react";
import { Submit } from "@/components/submit";
import { Product } from "@/generated/identities";
import { products } from "@/resources";
import { canEdit } from "@/session";
import { deleteProduct, renameProduct, saveProduct } from "@/stores/product-actions";
import { ProductForm } from "@/stores/product-form";

export const metadata = { title: "Edit product" };

export default async function EditPage(props: PageProps<"/stores/[storeId]/products/[id]/edit">) {
  const product = await products.load(props.params);
  if (!(await canEdit(product))) notFound();
  const { uid, sku, title, price } = product;
  const keyInput = <KeyInput of={Product.by.uid} value={product} />;

  return (
    <>
      <h1>Edit {sku}</h1>
      <ProductForm
        action={saveProduct}
        product={{ uid }}
        fields={{ title, price: price.toFixed(2) }}
        submit="Save"
      >
        {keyInput}
      </ProductForm>

      <h2>Rename</h2>
      <p className="muted">The product moves to a new URL. Its orders and pin follow it.</p>
      <ProductForm action={renameProduct} product={{ uid }} fields={{ sku }} submit="Rename">
        {keyInput}
      </ProductForm>

      <h2>Delete</h2>
      <p className="muted">This can’t be undone. Orders keep their lines.</p>
      <form action={deleteProduct}>
        {keyInput}
        <Submit className="danger">Delete</Submit>
      </form>
    </>
  );
}
