import Form from "next/form";
import type { ReactNode } from "react";
import { db } from "@/db";
import { Submit } from "./submit";

/** The filter that the form below has put in the query string. */
export function sourceIn({ source }: Record<string, unknown>): { source?: string } {
  return typeof source === "string" && source ? { source } : {};
}

export async function SourceFilter({
  source,
  shown,
  children,
}: {
  source?: string;
  /** What else the list shows. When it changes, as on Back, the controls start afresh. */
  shown: readonly unknown[];
  children?: ReactNode;
}) {
  const sources = await db.event.groupBy({ by: "source", orderBy: { source: "asc" } });
  return (
    <Form key={JSON.stringify([source, shown])} action="?" autoComplete="off" className="inline">
      <label htmlFor="source">Source</label>
      <select id="source" name="source" defaultValue={source}>
        <option value="">All sources</option>
        {source && !sources.some((one) => one.source === source) && (
          <option value={source}>{source} (unknown)</option>
        )}
        {sources.map((one) => (
          <option key={one.source} value={one.source}>
            {one.source}
          </option>
        ))}
      </select>
      {children}
      <Submit className="quiet">Filter</Submit>
    </Form>
  );
}
