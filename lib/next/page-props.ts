import { asFields } from "../core/fields.ts";

/** A page's params, and the promise of its query, from its whole props or from its `params` alone. */
export async function readProps(given: unknown) {
  const awaited = asFields(await given);
  // A segment of one of these names would hold a text or a list.
  const isProps = [awaited.params, awaited.searchParams].some(
    (one) => typeof one === "object" && !Array.isArray(one),
  );
  if (!isProps) return { isProps, params: awaited, query: undefined };
  return { isProps, params: asFields(await awaited.params), query: awaited.searchParams };
}
