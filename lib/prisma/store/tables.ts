import { asFields } from "../../core/fields.ts";
import { lowerFirst } from "../../core/names.ts";
import type { SchemaDescription } from "../../model/schema-description.ts";
import { tablesOf, type Table, type TableSettings } from "../../store/table/table.ts";
import type { Delegate } from "../client/delegate.ts";
import { appFilter } from "../filters/read-filter.ts";

export interface Settings extends Pick<TableSettings, "constraints" | "attributes"> {
  readonly tag?: boolean;
  readonly maxParameters?: number;
}

const MAX_PARAMETERS: Readonly<Record<string, number>> = { sqlite: 999, sqlserver: 2098 };

/** A schema's tables, with what one `byKey()` was told about them. */
export function tables(schema: SchemaDescription, settings: Settings): (model: string) => Table {
  const { provider, emulatesRelations } = schema;
  return tablesOf(schema, {
    ...settings,
    filterOfIndex: appFilter,
    database: {
      sortsNullsLast: provider === "postgresql",
      enforcesForeignKeys: !emulatesRelations && provider !== "mongodb",
      roundsShortFloats: provider === "mysql",
      filtersRequiredRelations: false,
      takesOwnPrimaryKey: provider !== "mongodb",
      maxParameters: settings.maxParameters ?? MAX_PARAMETERS[provider] ?? 32_766,
    },
  });
}

/** A model of a user's client, and what that client's `byKey()` knows of it. */
export function modelOf(db: unknown, name: string): { model: Delegate; table: Table } {
  const model: Delegate & { "~table"?(): Table } = Object(asFields(db)[lowerFirst(name)]);
  const table = model["~table"]?.();
  if (table) return { model, table };
  throw new TypeError(
    `${name}: pass a Prisma client that has this model, and that extends byKey().`,
  );
}
