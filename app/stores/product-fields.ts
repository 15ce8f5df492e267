import { fieldIds } from "to-param/react";
import { conflictIn } from "@/conflict";
import { Product } from "@/generated/identities";
import type { Product as Row } from "@/generated/prisma/client";

/** The product form's fields, as they start. With null, they are for a new product. */
export function productFields(product: Row | null) {
  const id = fieldIds(Product.by.uid, product);
  return [
    { name: "sku", id: id("sku"), label: "SKU", value: product?.sku ?? "" },
    { name: "title", id: id("title"), label: "Title", value: product?.title ?? "" },
    {
      name: "price",
      id: id("price"),
      label: "Price",
      value: product?.price.toFixed(2) ?? "",
      inputMode: "decimal",
    },
  ] as const;
}

/**
 * The fields that this user changed. The others are left alone, so that a tab which has been open
 * for a while can't undo someone else's edit. A field that both have changed is a conflict.
 */
export function editsOf<Data extends Record<"sku" | "title" | "price", string>>(
  product: Row,
  data: Data,
  form: FormData,
) {
  const edited = productFields(product).filter(
    ({ name }) => form.get(name) !== form.get(`was-${name}`),
  );
  const wanted = { ...data, price: Number(data.price).toFixed(2) };
  const conflicts = edited.flatMap(({ name, value: stored }) => {
    const message = conflictIn({ was: form.get(`was-${name}`), stored, wanted: wanted[name] });
    return message ? [[name, message] as const] : [];
  });
  return {
    conflicts: conflicts.length ? Object.fromEntries(conflicts) : null,
    data: Object.fromEntries(edited.map(({ name }) => [name, data[name]])),
    // The write tests it again, for a change that comes after the row was read.
    where: Object.fromEntries(
      edited.map(({ name }) => [name, { in: [String(product[name]), data[name]] }]),
    ),
  };
}
