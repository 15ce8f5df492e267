"use server";

import { returnValidationErrors } from "next-safe-action";
import { z } from "zod";
import { links } from "./resources";
import { userAction } from "./safe-action";

const schema = z.object({ param: z.string(), url: z.httpUrl() });

export const setUrl = userAction
  .inputSchema(schema)
  .action(async ({ parsedInput: { param, url }, ctx }) => {
    const mine = links.as(ctx.user);
    const link = await mine.find(param, { intent: "write" });
    if (!link) returnValidationErrors(schema, { _errors: ["You can't change this link."] });
    await mine.update(link, { url }); // also refreshes the link's page
  });
