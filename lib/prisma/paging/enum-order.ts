import type { ColumnDescription, SchemaDescription } from "../../model/schema-description.ts";
import { enumFor } from "../../model/schema.ts";
import type { Client } from "../client/delegate.ts";

const LABELS_IN_ORDER = `
  SELECT array_agg(enumlabel::text ORDER BY enumsortorder) AS labels
  FROM pg_catalog.pg_enum JOIN pg_catalog.pg_type ON pg_type.oid = enumtypid
  WHERE typname = $1 GROUP BY enumtypid`;

/** An enum's members in the order that the database sorts them. */
export async function enumOrder(
  client: Client,
  schema: SchemaDescription,
  column: ColumnDescription,
) {
  const { dbName, members } = enumFor(schema, column);
  const byLabel = new Map(Object.entries(members).map(([member, label]) => [label, member]));
  const inOrder = (labels: unknown) =>
    [labels].flat().flatMap((label) => byLabel.get(String(label)) ?? []);
  if (["sqlite", "mongodb"].includes(schema.provider)) return inOrder([...byLabel.keys()].sort());
  if (schema.provider === "mysql") return Object.keys(members);

  // A migration adds a member at the end, wherever the schema lists it, so the catalog is asked.
  const types = await client.$queryRawUnsafe(LABELS_IN_ORDER, dbName);
  const [order = Object.keys(members), ...others] = types
    .map(({ labels }) => inOrder(labels))
    .filter((found) => found.length === byLabel.size);
  if (others.every((other) => other.join() === order.join())) return order;
  throw new TypeError(
    `${column.enum}: can't page by this enum, since several database schemas order it differently. Page by another key.`,
  );
}
