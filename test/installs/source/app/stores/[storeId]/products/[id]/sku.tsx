"use client";

import { useRouteKey } from "to-param/react";
import { storeProductRoute } from "@/lib/routes";

export function Sku() {
  return <code>{useRouteKey(storeProductRoute)?.sku}</code>;
}
