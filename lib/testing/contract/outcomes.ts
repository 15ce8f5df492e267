import { asFields, type Fields } from "../../core/fields.ts";

// `node:assert` would keep `to-param/testing` out of a browser, so the contract has its own check.

/** Throws unless the value is like the expected one. An object may have more fields, and a list no more items. */
export function assertLike(actual: unknown, expected: unknown): void {
  if (!isLike(actual, expected))
    throw new Error(`Expected ${asJson(expected)}, and got ${asJson(actual)}.`);
}

function isLike(actual: unknown, expected: unknown): boolean {
  if (typeof expected !== "object" || !expected) return actual === expected;
  if (typeof actual !== "object" || !actual) return false;
  if (Array.isArray(expected) && !(Array.isArray(actual) && actual.length === expected.length))
    return false;
  return Object.entries(expected).every(([name, value]) => isLike(asFields(actual)[name], value));
}

const asJson = (value: unknown) =>
  JSON.stringify(value, (_, one: unknown) => (typeof one === "bigint" ? `${one}n` : one));

/** What a page would answer: its value, 404, or a redirect such as `"307 /org1/site"`. */
export async function outcomeOf(loading: Promise<unknown>): Promise<unknown> {
  try {
    return await loading;
  } catch (error) {
    const { digest } = asFields(error);
    const [kind, , url, status] = String(digest).split(";");
    if (kind === "NEXT_REDIRECT") return `${status} ${url}`;
    if (digest === "NEXT_HTTP_ERROR_FALLBACK;404") return 404;
    throw error;
  }
}

/** `"ok"`, or why a write was refused, for which fields and which row, as in `"invalid boardId at 1"`. */
export async function verdictOf(writing: Promise<unknown>): Promise<string> {
  try {
    await writing;
    return "ok";
  } catch (error) {
    const { name, reason, fields, index } = asFields(error);
    if (name !== "WriteError") throw error;
    return [reason, fields, index === undefined ? [] : ["at", index]].flat().join(" ");
  }
}

/** The same without the fields, for a refusal that need not name any. */
export const bareVerdictOf = async (writing: Promise<unknown>) =>
  (await verdictOf(writing)).replace(/ .*/, "");

export const idsOf = ({ rows }: { rows: Fields[] }) => rows.map(({ id }) => id);
