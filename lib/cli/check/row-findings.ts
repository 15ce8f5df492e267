import { MAX_PRERENDERED_LENGTH } from "../../routes/prerender-limit.ts";
import { hasFineTime } from "../../store/table/column.ts";
import type { UniqueKey } from "../../store/table/table.ts";
import type { Finding } from "./finding.ts";
import { counted } from "./report.ts";

const ADVICE = {
  "invalid-key": () => ({
    what: "can't be written as a param",
    fix: "Correct the rows. A date must be in the years 0001 to 9999, and a number finite and in its type's range.",
  }),
  "row-not-found": (uniqueKey: UniqueKey) => ({
    what: "finds no row, or another one",
    fix: notFoundFix(uniqueKey),
  }),
  "ambiguous-key": ({ keyColumns }: UniqueKey) =>
    hasFineTime(keyColumns)
      ? {
          what: "matches several rows",
          fix: "Their times differ only in microseconds, which a Date drops, or a part is null. Give the rows values of their own, or use another key with /// @identity([…]).",
        }
      : {
          what: "has a null part and matches several rows",
          fix: "Give the rows values of their own and make the column required, or use another key with /// @identity([…]).",
        },
  "too-long-to-read": ({ identity }: UniqueKey) => ({
    what: `gives a param of over ${identity.options.maxLength} characters, which fromParam refuses`,
    fix: "Shorten the values, use a shorter key, or raise the limit with /// @identity(maxLength: …).",
  }),
  "too-long-to-prerender": () => ({
    what: `gives a param of over ${MAX_PRERENDERED_LENGTH} characters, too long for one prerendered segment`,
    fix: "Leave these rows out of generateStaticParams, so that they render on demand, or use a shorter key.",
  }),
};

export type RowCode = keyof typeof ADVICE;

export function rowFinding(code: RowCode, uniqueKey: UniqueKey, rows: number): Finding {
  const { table, selector: key } = uniqueKey;
  const { what, fix } = ADVICE[code](uniqueKey);
  const isError = key === table.identity?.key && code !== "too-long-to-prerender";
  const problem = `In ${counted(rows, "row")}, the key ${key} ${what}:`;
  return { level: isError ? "error" : "warning", code, model: table.name, key, problem, fix };
}

function notFoundFix({ table, columns }: UniqueKey): string {
  const time = columns.find(({ part }) => part.kind === "datetime" || part.kind === "time");
  if (!time) {
    return "The stored value is not the one that Prisma reads, as with a NUL in text or a rounded number. Correct the rows, or use another key.";
  }
  return table.schema.provider === "sqlite"
    ? `SQLite compares "${time.field}" as it was written. Rewrite it in your adapter's format: by default 2024-01-31T09:30:00.000+00:00. If it holds numbers, give the adapter timestampFormat: "unixepoch-ms" and check with --client.`
    : `"${time.field}" holds more than Prisma reads, such as a zone, or microseconds that the schema does not declare. Give the field the column's own @db type, or use another key.`;
}
