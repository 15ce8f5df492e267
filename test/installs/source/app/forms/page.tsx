import { KeyInput } from "to-param/react";
import { Form } from "@/app/_scaffold/form";
import * as closed from "@/app/closed/actions";
import { Product } from "@/app/generated/identities";
import * as readOnly from "@/app/read-only/actions";

/** The scaffold hides a form from those who may not use it. Its mutation must refuse them too. */
export default function Page() {
  const mutations = [
    closed.updateProduct,
    readOnly.updateProduct,
    readOnly.deleteProduct,
    readOnly.createProduct,
  ];
  return mutations.map((mutation, at) => (
    <Form key={at} mutation={mutation} submit="Send">
      <KeyInput of={Product} value={{ storeId: 7, sku: "CUP" }} />
    </Form>
  ));
}
