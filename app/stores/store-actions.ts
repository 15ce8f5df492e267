"use server";

import { attributes, nullify, slugify } from "to-param/attributes";
import { z } from "zod";
import { productsByUid, shops, stores } from "@/resources";
import { canEdit, canEditStore } from "@/session";

export const archiveProducts = productsByUid.bulkMutation(
  // A page has twenty rows.
  { authorize: canEdit, skip: ["not-found"], limit: 20, reply: (message: string) => message },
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

export const moveShop = stores.mutation(
  {
    authorize: canEditStore,
    attributes: attributes({ normalize: { slug: [nullify, slugify] } }),
    input: z.object({ slug: z.string("Enter a name.") }),
  },
  async (before, data) => shops.revalidate(before, await stores.update(before, data)),
);
