import { canonicalProxy } from "to-param/next";
import { storeProductRoute } from "@/lib/routes";

export default canonicalProxy([storeProductRoute]);

export const config = { matcher: ["/stores/:path+"] };
