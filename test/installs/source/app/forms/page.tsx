import { KeyInput } from "to-param/react";
import { updateProduct as updateClosed } from "@/app/closed/actions";
import { Product } from "@/app/generated/identities";
import { updateProduct as updateReadOnly } from "@/app/read-only/actions";

/** The scaffold hides a form from those who may not use it. Its action must refuse them too. */
export default function Page() {
  return [updateClosed, updateReadOnly].map((action, at) => (
    <form key={at} action={action}>
      <KeyInput of={Product} value={{ storeId: 7, sku: "CUP" }} />
    </form>
  ));
}
