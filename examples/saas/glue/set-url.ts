"use server";

import { returnValidationErrors } from "next-safe-action";
import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { WriteError } from "to-param/next";
import { z } from "zod";
import { Link } from "@/generated/identities";
import { linkUrl } from "./fields";
import { reloadPlainForm } from "./reload-plain-form";
import { links } from "./resources";
import { linkRoute } from "./routes";
import { userAction } from "./safe-action";

const OUT_OF_REACH = "This link no longer exists, or you can't change it.";
const CHANGED = "Someone else has changed this. Save again to replace their URL.";

// Without JavaScript, an action is given the form's data.
const schema = z
  .instanceof(FormData)
  .transform((form): unknown => Object.fromEntries(form))
  .pipe(z.object({ param: z.string(), shownUrl: z.string(), url: linkUrl }));

function refuse(message: string): never {
  returnValidationErrors(schema, { _errors: [message] });
}

export const setUrl = userAction
  .inputSchema(schema, {
    // Without JavaScript the answer is a new page, which needs the text that was typed.
    handleValidationErrorsShape: async (errors, { clientInput }) => {
      const typed = clientInput.get("url");
      return {
        messages: errors.url?._errors ?? errors._errors,
        typed: typeof typed === "string" ? typed : undefined,
      };
    },
  })
  .stateAction(async ({ parsedInput: { param, shownUrl, url }, ctx }) => {
    // By the primary key, a tab that was opened before a rename still saves its own link.
    const mine = links.by(Link).as(ctx.user);
    const link = await mine.find(param, { intent: "write" });
    if (!link) {
      await reloadPlainForm();
      refuse(OUT_OF_REACH);
    }

    // Any other URL is someone else's edit. The new one is there if this form was sent twice.
    const where = { url: { in: [shownUrl, url] } };
    const saved = await mine.update(link, { url }, { where }).catch((error: unknown) => {
      if (!(error instanceof WriteError)) throw error;
      refresh();
      return refuse(error.reason === "stale" ? CHANGED : OUT_OF_REACH);
    });
    redirect(linkRoute.path(saved));
  });
