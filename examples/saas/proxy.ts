import { canonicalProxy } from "to-param/next";
import { linkRoute, promptRoute, runRoute, userRoute } from "@/glue/routes";

export const proxy = canonicalProxy([linkRoute, promptRoute, userRoute, runRoute]);
