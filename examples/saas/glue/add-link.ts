"use server";

import { redirect } from "next/navigation";
import { around } from "to-param";
import { WriteError } from "to-param/next";
import { z } from "zod";
import { Link, Org } from "@/generated/identities";
import { linkKey, linkUrl } from "./fields";
import { links, workspaces } from "./resources";
import { workspaceRoute } from "./routes";

const input = z.object({ key: linkKey, target: z.object({ url: linkUrl }) });

// The rule for writes refuses a VIEWER.
export const addLink = workspaces.by(Org).mutation({ input }, async (org, { key, target }) => {
  const data = { domain: `${org.slug}.test`, key, url: target.url };
  const link = await links.create(data, { under: { org } }).catch(async (error: unknown) => {
    // A double click may send the form twice, and the second finds the link of the first.
    const isTaken = error instanceof WriteError && error.reason === "taken";
    const stored = isTaken ? await links.find(links.identity.toParam(data)) : null;
    if (stored?.orgId !== org.id || stored.url !== data.url) throw error;
    return stored;
  });
  redirect(workspaceRoute.path(org, around(Link, link)));
});
