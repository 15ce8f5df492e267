import type { SchemaDescription } from "../core/schema-description.ts";
import type { Client } from "./delegate.ts";

const LABELS_IN_ORDER = `
  SELECT array_agg(enumlabel::text ORDER BY enumsortorder) AS labels
  FROM pg_catalog.pg_enum JOIN pg_catalog.pg_type ON pg_type.oid = enumtypid
  WHERE typname = $1 GROUP BY enumtypid`;

/** An enum's members in the order that the database sorts them. */
export async function enumOrder(client: Client, schema: SchemaDescription, name: string) {
  const { dbName, members } = schema.enums[name]!;
  const byLabel = new Map(Object.entries(members).map(([member, label]) => [label, member]));
  const inOrder = (labels: string[]) => labels.flatMap((label) => byLabel.get(label) ?? []);
  if (schema.provider === "sqlite") return inOrder([...byLabel.keys()].sort());
  if (schema.provider === "mysql") return Object.keys(members);

  // A migration adds a member at the end, wherever the schema lists it, so the catalog is asked.
  const types = await client.$queryRawUnsafe(LABELS_IN_ORDER, dbName);
  const [order = Object.keys(members), ...others] = types
    .map(({ labels }) => inOrder(labels as string[]))
    .filter((found) => found.length === byLabel.size);
  if (others.every((other) => other.join() === order.join())) return order;
  throw new TypeError(
    `${name}: can't page by this enum, since several database schemas order it differently. Page by another key.`,
  );
}
