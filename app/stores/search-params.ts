import {
  createLoader,
  parseAsString,
  parseAsStringLiteral,
  type inferParserType,
} from "nuqs/server";
import { productSorts } from "./product-sorts";

const sortNames = Object.keys(productSorts) as (keyof typeof productSorts)[];

/** What a list of products shows. A product's page reads it too, for its Previous and Next. */
export const search = { q: parseAsString.withDefault(""), sort: parseAsStringLiteral(sortNames) };

export const loadSearch = createLoader(search);

/** The same as a link's query, which leaves out what is null. */
export function queryOf({ q, sort }: inferParserType<typeof search>) {
  return { q: q || null, sort };
}
