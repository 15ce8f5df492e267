import { client } from "../app/db";
import { fold } from "../app/stores/search";

/** Fills the folded columns of rows that are older than those, or that the bare client has made. */
export async function foldProducts() {
  const unfolded = await client.product.findMany({ where: { foldedSku: "" } });
  await client.$transaction(
    unfolded.map(({ uid, sku, title }) =>
      client.product.updateMany({
        // A running server may have changed the row since it was read.
        where: { uid, sku, title },
        data: { foldedSku: fold(sku), foldedTitle: fold(title) },
      }),
    ),
    { timeout: 600_000 },
  );
}
