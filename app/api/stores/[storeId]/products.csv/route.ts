import { csvOf } from "@/api/csv";
import { productsApi, storesApi } from "@/api/resources";

export const GET = storesApi.handler((store) => {
  const file = csvOf(productsApi.batches({ under: { store } }), {
    SKU: ({ sku }) => sku,
    Title: ({ title }) => title,
    Price: ({ price }) => price.toFixed(2),
    Archived: ({ archived }) => (archived ? "yes" : "no"),
  });
  const headers = {
    "content-type": "text/csv; charset=utf-8",
    "content-disposition": `attachment; filename="products-${store.id}.csv"`,
  };
  return new Response(file, { headers });
});
