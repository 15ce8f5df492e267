import { describe } from "./errors.ts";

/** `"OAuth2Token"` gives `"o_auth2_token"`. */
export function snakeCase(name: string): string {
  return name.replace(/[a-z\d](?=[A-Z])|[A-Z](?=[A-Z][a-z])/g, "$&_").toLowerCase();
}

/** `"OrderLine"` gives `"orderLine"`, as Prisma names a model on its client. */
export function lowerFirst(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

export function checkedName(name: string): string {
  if (typeof name === "string" && /^[a-z]\w*$/i.test(name)) return name;
  throw new TypeError(
    `${describe(name)} is not a valid name. Pass a letter, then letters, digits or _.`,
  );
}
