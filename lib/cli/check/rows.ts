import type { Table } from "../../store/table/table.ts";
import { reasonOf, type Reader } from "./connect.ts";
import type { Finding } from "./finding.ts";
import { keyChecker } from "./key-checker.ts";
import { progress } from "./progress.ts";
import { counted } from "./report.ts";
import { streamRows } from "./stream-rows.ts";

/** Takes every row to a param and back to the database, by each of the model's keys. */
export async function checkRows(table: Table, reader: Reader) {
  // Rows that a partial index leaves out may share its key, and that is no fault.
  const checkers = Object.keys(table.keys)
    .filter((key) => key === table.identity?.key || !table.partialKeys?.includes(key))
    .map((key) => keyChecker(table, key, reader));
  const failures: Finding[] = [];
  let rows = 0;
  let meter: ReturnType<typeof progress> | undefined;
  try {
    meter = progress(table.name, await reader.count());
    for await (const batch of streamRows(table, reader)) {
      for (const checker of checkers) await checker.check(batch);
      rows += batch.length;
      meter.update(rows);
    }
  } catch (error) {
    failures.push({
      level: "error",
      code: "unreadable-rows",
      model: table.name,
      problem: `Reading stopped after ${counted(rows, "row")}: ${reasonOf(error)}`,
      fix: "Migrate the database to match the schema, or correct the value that Prisma can't read.",
    });
  }
  meter?.finish(rows);
  return { rows, findings: [...checkers.flatMap((checker) => checker.findings()), ...failures] };
}
