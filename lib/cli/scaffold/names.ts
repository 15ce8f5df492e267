import { lowerFirst, snakeCase } from "../../core/names.ts";

/** Names that the templates use for something else, and that a model may have. */
const TAKEN =
  /^([a-z].*|Link|Page|Props|Promise|Number|String|Date|BigInt|Object|KeyInput|Form|Field|Loaded|Parent)$/;

export type Names = ReturnType<typeof scaffoldNamesOf>;

/** What a model is called in the scaffold's code, folders and text. */
export function scaffoldNamesOf(model: string, suffix: string) {
  const words = wordsOf(model);
  const plural = [...words.slice(0, -1), pluralOf(words.at(-1) ?? "")];
  const pascal = words.map(capitalized).join("");
  const camel = lowerFirst(pascal);
  const exported = model + suffix;
  return {
    model,
    pascal,
    exported,
    identity: TAKEN.test(exported) ? `${pascal}Identity` : exported,
    onClient: lowerFirst(model),
    segment: camel,
    folder: plural.join("-"),
    label: words.join(" "),
    labels: plural.join(" "),
    route: `${camel}Route`,
    indexRoute: `${camel}IndexRoute`,
    newRoute: `new${pascal}Route`,
    editRoute: `edit${pascal}Route`,
    resource: `${camel}Resource`,
  };
}

export const wordsOf = (name: string) => snakeCase(name).split("_").filter(Boolean);

export const capitalized = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

function pluralOf(word: string): string {
  if (/(ss|us|x|z|ch|sh)$/.test(word)) return `${word}es`;
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`;
  // A model from an existing database is often in the plural already.
  return word.endsWith("s") ? word : `${word}s`;
}
