import { present } from "../../core/errors.ts";
import { own } from "../../core/fields.ts";
import { memoized } from "../../core/memoized.ts";
import { lowerFirst } from "../../core/names.ts";
import type { Annotations } from "../../model/facts.ts";
import type { ModelDescription } from "../../model/schema-description.ts";
import { columnOf } from "../../model/schema.ts";
import { tablesOf, type Table, type TableSettings } from "../../store/table/table.ts";
import type { ContractJson, StoredColumn } from "./contract-json.ts";
import { describeContract, type PlacedModel } from "./describe-contract.ts";

/** A Prisma 8 model's table, which also knows its place in the contract. */
type PlacedTable = Table & PlacedModel;

export const placeOf = (table: Table): PlacedModel => table as PlacedTable;

/** How a field is stored. */
export function storedColumnOf(table: Table, field: string): StoredColumn & { name: string } {
  const name = columnOf(table, field).dbName ?? field;
  return { ...present(own(placeOf(table).stored.columns, name)), name };
}

/** A contract's tables, by a model's own name or by the one that its rule has. */
export function tablesOfContract(
  contract: ContractJson,
  annotations: Annotations | undefined,
  attributes: TableSettings["attributes"] = {},
) {
  const { schema, leftOut } = describeContract(contract, annotations);
  const names = Object.keys(schema.models);
  const nameFor = (given: string) => {
    const isMeant = (name: string) => name === given || lowerFirst(name) === given;
    const name = names.find(isMeant);
    if (name) return name;
    const why = leftOut.find(({ model }) => isMeant(model));
    throw new TypeError(
      why ? `${why.problem} ${why.fix}` : `${given}: the client's contract has no such model.`,
    );
  };
  const tableNamed = tablesOf(schema, {
    attributes: Object.fromEntries(
      Object.entries(attributes).map(([name, rules]) => [nameFor(name), rules]),
    ),
    // A contract has a partial index's condition only as SQL.
    filterOfIndex: () => true,
    database: {
      sortsNullsLast: true,
      enforcesForeignKeys: Object.values(schema.models).every(constrainsItsRelations),
      roundsShortFloats: false,
      filtersRequiredRelations: true,
      takesOwnPrimaryKey: true,
      maxParameters: 65_535,
    },
  });
  const table = memoized((given: string) => tableNamed(nameFor(given)));

  return {
    table,
    /** The fields of the unique index that one of the database's errors names. */
    fieldsOfIndex(storedName: unknown, index: string): readonly string[] {
      const models = names.map(table).filter((one) => storedNameOf(one) === storedName);
      return models.map(({ indexes }) => own(indexes, index)).find(Boolean) ?? [];
    },
  };
}

export type ContractTables = ReturnType<typeof tablesOfContract>;

export function storedNameOf(table: Table): string {
  return placeOf(table).inContract.storage.table;
}

/** A relation may be declared without a constraint. */
function constrainsItsRelations(model: ModelDescription): boolean {
  const constrained = (model as PlacedModel).stored.foreignKeys.map(({ source }) =>
    source.columns.toSorted().join(),
  );
  return Object.values(model.relations).every(({ foreignKey }) => {
    const columns = Object.values(foreignKey ?? {}).map((one) => model.columns[one]?.dbName ?? one);
    return !foreignKey || constrained.includes(columns.sort().join());
  });
}
