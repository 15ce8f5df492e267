import { notFound } from "next/navigation";
import { InvalidCursorError } from "to-param/prisma";

/** One value for each name in the query string. An empty one counts as absent. */
export async function readQuery(query: Promise<Record<string, string | string[] | undefined>>) {
  const entries = Object.entries(await query);
  return Object.fromEntries(entries.map(([name, value]) => [name, [value].flat()[0] || undefined]));
}

/** A cursor comes from the URL, so a bad one is a 404. */
export function notFoundIfBadCursor(error: unknown): never {
  if (error instanceof InvalidCursorError) notFound();
  throw error;
}
