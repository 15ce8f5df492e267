import { canonicalProxy } from "to-param/next";
import { groupRoute, lineRoute, orderRoute, productRoute, storeRoute } from "@/routes";

export const proxy = canonicalProxy([groupRoute, storeRoute, productRoute, orderRoute, lineRoute]);

export const config = { matcher: ["/event_groups/:path+", "/stores/:path+"] };
