import { fieldIds, KeyInput } from "to-param/react";
import { FieldsForm } from "@/components/fields-form";
import { Store } from "@/generated/identities";
import { stores } from "@/resources";
import { moveShop } from "./store-actions";

export function ShopForm({ store }: { store: { id: number; slug: string } }) {
  const id = fieldIds(Store, store)("slug");
  const fields = [{ name: "slug", id, label: "Shop address", value: store.slug }];
  return (
    <FieldsForm mutation={moveShop} fields={fields} submit="Move the shop">
      <KeyInput of={stores} value={store} />
    </FieldsForm>
  );
}
