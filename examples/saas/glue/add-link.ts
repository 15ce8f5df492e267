"use server";

import { z } from "zod";
import { db } from "@/lib/db";
import { workspaces } from "./resources";

const input = z.object({
  key: z.string().trim().min(1, "Enter a key.").max(200),
  target: z.object({ url: z.httpUrl() }),
});

// The rule for writes has already refused a VIEWER.
export const addLink = workspaces.mutation(
  { authorize: () => true, input },
  (org, { key, target }) =>
    db.link.create({ data: { orgId: org.id, domain: `${org.slug}.test`, key, url: target.url } }),
);
