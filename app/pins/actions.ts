"use server";

import { groups, productsByUid } from "@/resources";
import { isEditor } from "@/session";
import { addPin, removePin } from "./pins";

export const pinProduct = productsByUid.mutation({}, (product, _, { form }) =>
  form.has("unpin") ? removePin(product) : addPin(product),
);

export const pinGroup = groups.mutation({ authorize: isEditor }, (group, _, { form }) =>
  form.has("unpin") ? removePin(group) : addPin(group),
);
