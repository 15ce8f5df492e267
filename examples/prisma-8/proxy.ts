import { resourceProxy } from "to-param/next";
import { days, orgs, projects } from "@/lib/resources";

// It answers a missing or moved record before its page starts to render.
export const proxy = resourceProxy([orgs, projects, days]);

export const config = { matcher: "/((?!_next/).*)" };
