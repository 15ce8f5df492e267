import type { SchemaDescription } from "../../model/schema-description.ts";
import { shiftingZone } from "../../prisma/table/session-zone.ts";
import type { Finding } from "./finding.ts";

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
  const shifting = await shiftingZone(query);
  if (!shifting) return [];
  return [
    {
      level: "warning",
      code: "session-time-zone",
      model,
      problem: `The session's time zone is ${shifting.zone}, so Prisma shifts every Timestamptz that it reads or writes. Groupings by such a column are refused.`,
      fix: shifting.fix,
    },
  ];
}
