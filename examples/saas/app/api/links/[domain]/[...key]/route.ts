import { apiLinks } from "@/glue/resources";

export const GET = apiLinks.handler((link) => Response.json(link));
