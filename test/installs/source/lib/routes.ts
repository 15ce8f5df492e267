import { identity, part, recordHelpers, route } from "to-param";
import { recordLink } from "to-param/react";
import { Product } from "@/app/generated/identities";

export const SalesDay = identity("SalesDay", { sku: part.string(), date: part.date() });
export const storeProductRoute = route("/stores/[storeId]/products/[id]", Product);

export const { domId, pathFor } = recordHelpers([storeProductRoute, SalesDay]);
export const RecordLink = recordLink(pathFor);
