"use server";

import { slugify } from "to-param/attributes";
import { z } from "zod";
import { conflictIn } from "@/conflict";
import { productsByUid, shops, stores } from "@/resources";

export const archiveProducts = productsByUid.bulkMutation(
  // A page has twenty rows.
  { skip: ["not-found"], limit: 20, reply: (message: string) => message },
  async (rows, _, { form, fail, skipped }) => {
    if (!rows.length && !skipped.length) fail({ $form: "Tick at least one product." });
    const archived = !form.has("restore");
    const { count } = await productsByUid.updateMany(rows, { archived });
    const gone = skipped.length
      ? ` ${skipped.length} no longer ${skipped.length === 1 ? "exists" : "exist"}.`
      : "";
    return `${archived ? "Archived" : "Restored"} ${count}.${gone}`;
  },
);

const address = z
  .string()
  .regex(/[\p{L}\p{N}]/u, "Use at least one letter or digit.")
  .transform((text) => slugify(text));

export const moveShop = stores.mutation(
  {
    input: z.object({
      slug: address,
      "was-slug": z.string(),
      confirm: z.string().optional(),
    }),
  },
  async (before, { slug, "was-slug": was, confirm }, { fail }) => {
    const conflict = conflictIn({ was, stored: before.slug, wanted: slug });
    if (conflict) fail({ slug: conflict });
    const former = await formerHolder(slug);
    if (former && former.id !== before.id && !confirm)
      fail({
        confirm: `This was the address of ${former.name}, and its old links still use it. Take it all the same.`,
      });
    const where = { slug: { in: [before.slug, slug] } };
    shops.revalidate(before, await stores.update(before, { slug }, { where }));
  },
);

/** The shop that this address redirects to. */
async function formerHolder(slug: string) {
  const shop = await shops
    .load({ store: slug }, { redirect: false })
    .catch((error: { digest?: string }) => {
      if (error.digest !== "NEXT_HTTP_ERROR_FALLBACK;404") throw error;
    });
  return shop && shop.slug !== slug ? shop : null;
}
