import { asFields } from "../../core/fields.ts";

// A zone may be at UTC for half of the year.
const [WINTER, SUMMER] = ["2024-01-15T00:00:00Z", "2024-07-15T00:00:00Z"];

const PROBE = `SELECT current_setting('TimeZone') AS zone, quote_ident(session_user) AS role,
  timestamptz '${WINTER}' AS winter, timestamptz '${SUMMER}' AS summer`;

/**
 * Prisma's PostgreSQL adapters take a `timestamptz` in the session's zone for UTC. This reads two
 * known times, and says what is wrong if either comes back shifted.
 */
export async function shiftingZone(query: (sql: string) => Promise<unknown>) {
  const { zone, role, winter, summer } = asFields(asFields(await query(PROBE))[0]);
  if (Number(winter) === Date.parse(WINTER) && Number(summer) === Date.parse(SUMMER))
    return undefined;
  return {
    zone: String(zone),
    // A pooler refuses the URL's `options`, and passes a role's own setting on.
    fix: `Run ALTER ROLE ${String(role)} SET timezone = 'UTC', and restart the app and any pooler. Times that Prisma has written in this zone are stored shifted, so correct those too.`,
  };
}
