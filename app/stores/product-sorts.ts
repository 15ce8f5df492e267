/** The orders of a store's products. The first is the default. */
export const productSorts = {
  sku: [{ storeId: "asc" }, { sku: "asc" }],
  title: { foldedTitle: "asc" },
  price: { price: "asc" },
  "-sku": [{ storeId: "desc" }, { sku: "desc" }],
  "-title": { foldedTitle: "desc" },
  "-price": { price: "desc" },
} as const;
