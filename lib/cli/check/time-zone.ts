import { asFields } from "../../core/fields.ts";
import type { SchemaDescription } from "../../model/schema-description.ts";
import type { Finding } from "./finding.ts";

// A zone may be at UTC for half of the year.
const ZONE_UNLESS_UTC = `SELECT current_setting('TimeZone') AS zone
  WHERE extract(timezone FROM timestamptz '2024-01-15') <> 0
     OR extract(timezone FROM timestamptz '2024-07-15') <> 0`;

/** Prisma's PostgreSQL adapter takes a `timestamptz` in the session's zone for UTC. One finding says it for all models. */
export async function timeZoneFindings(
  { provider, models }: SchemaDescription,
  checked: readonly string[],
  query: (sql: string) => Promise<unknown>,
): Promise<Finding[]> {
  const model = checked.find((name) =>
    Object.values(models[name]?.columns ?? {}).some(({ native }) => native === "Timestamptz"),
  );
  if (provider !== "postgresql" || !model) return [];
  const { zone } = asFields(asFields(await query(ZONE_UNLESS_UTC))[0]);
  if (typeof zone !== "string") return [];
  return [
    {
      level: "warning",
      code: "session-time-zone",
      model,
      problem: `The session's time zone is ${zone}, so Prisma shifts every Timestamptz that it reads or writes. A row that SQL wrote can land in another day's group.`,
      fix: "Add options=-c%20TimeZone%3DUTC to the query string of the database's URL. Rows that Prisma has written in this zone are stored shifted, so correct those too.",
    },
  ];
}
