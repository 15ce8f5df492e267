import { parseAsString } from "nuqs/server";

export const search = { q: parseAsString.withDefault("") };
