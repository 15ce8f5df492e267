"use server";

import { z } from "zod";
import { links, workspaces } from "./resources";

const input = z.object({
  key: z.string().trim().min(1, "Enter a key.").max(200),
  target: z.object({ url: z.httpUrl() }),
});

// The rule for writes refuses a VIEWER.
export const addLink = workspaces.mutation({ input }, (org, { key, target }) =>
  links.create({ domain: `${org.slug}.test`, key, url: target.url }, { under: { org } }),
);
