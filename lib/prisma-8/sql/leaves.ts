import {
  BinaryExpr,
  ColumnRef,
  RawExpr,
  type ExpressionRewriter,
} from "@prisma/orm-postgres/relational-core/ast";
import { own } from "../../core/fields.ts";
import type { ColumnTest } from "../../store/filter.ts";
import type { Table } from "../../store/table/table.ts";
import { fieldsNamedIn } from "../contract/describe-keys.ts";
import { placeOf } from "../contract/tables.ts";
import { sql, type Aliased, type Sql } from "./sql.ts";
import { asRead, upperOperand } from "./values.ts";

// A leaf is a piece of an app's filter that has no AND, OR, NOT or relation on top. It goes to the
// database as the app wrote it.

interface AppLeaf {
  readonly expression: Sql;
  /** The name that it has for its row. */
  readonly alias: string;
}

/** A test that is never unknown: the leaf is true, or under negation it is anything else. */
export function leafTest(
  { alias }: Aliased,
  expression: Sql,
  reads: readonly string[],
  isNegated: boolean,
): ColumnTest {
  const given: AppLeaf = { expression, alias };
  return { kind: "column", given, reads, unknownIfNull: [], isNegated };
}

export function leafSql(source: Aliased, { given, isNegated }: ColumnTest): Sql {
  const { expression, alias }: AppLeaf = Object(given);
  const columnRef = ({ column }: ColumnRef) => ColumnRef.of(source.alias, column);
  const moved = alias === source.alias ? expression : rewritten(expression, { columnRef });
  return isNegated ? sql`${enclosed(moved)} IS NOT TRUE` : enclosed(moved);
}

/** Raw SQL may hold an OR, or end in a comment, and neither may reach the conditions beside it. */
export function enclosed(expression: Sql): Sql {
  return expression.kind === "binary" &&
    expression.right.kind === "param-ref" &&
    expression.left.kind === "column-ref"
    ? expression
    : sql`(${expression}\n)`;
}

/** A Date drops a column's microseconds, and would not find the row that it was read from. So it stands for its whole millisecond. */
export function overWholeMillisecond(
  source: Aliased,
  leaf: Sql,
  [field = ""]: readonly string[],
): Sql {
  const { table } = source;
  const { fine, readAs, list } = own(table.columns, field) ?? {};
  if (!fine || readAs || list || leaf.kind !== "binary" || leaf.left.kind !== "column-ref")
    return leaf;
  const { op, left, right } = leaf;
  if (right.kind === "list") return new BinaryExpr(op, asRead(table, field, left), right);
  if (right.kind !== "param-ref" || !(right.value instanceof Date)) return leaf;
  const last = upperOperand(table, table.column(field), right.value);
  if (op === "eq") return sql`${left} BETWEEN ${right} AND ${last}`;
  if (op === "neq") return sql`${left} NOT BETWEEN ${right} AND ${last}`;
  return op === "gt" || op === "lte" ? new BinaryExpr(op, left, last) : leaf;
}

/** The refusal of a condition that reads another row than its own. */
export function readsAnotherRow({ name }: Table, what = "compares the columns of two rows") {
  return new TypeError(
    `${name}: a condition ${what}, so no rule can be applied to what it reads. Test each row by its own columns, and reach others with a relation's some, none or every.`,
  );
}

/** The fields that an expression reads. Throws if it reads any other row. */
export function fieldsReadBy({ table, alias }: Aliased, expression: Sql): string[] {
  const { inContract } = placeOf(table);
  const columns = new Set<string>();
  const texts: string[] = [];
  rewritten(
    expression,
    {
      columnRef(reference) {
        if (reference.table !== alias) throw readsAnotherRow(table);
        columns.add(reference.column);
        return reference;
      },
      identifierRef(identifier) {
        columns.add(identifier.name);
        return identifier;
      },
      select() {
        throw readsAnotherRow(table, "holds a subquery");
      },
    },
    (text) => texts.push(text),
  );
  const inText = texts.length ? fieldsNamedIn(texts.join(" "), inContract) : [];
  return Object.entries(inContract.storage.fields).flatMap(([field, { column }]) =>
    columns.has(column) || inText.includes(field) ? field : [],
  );
}

/** Prisma's own `rewrite` does not look inside raw SQL. */
function rewritten(
  expression: Sql,
  outer: ExpressionRewriter,
  onText?: (text: string) => void,
): Sql {
  const rewriter: ExpressionRewriter = {
    ...outer,
    rawExpr({ parts, returns }) {
      for (const part of parts) if (typeof part === "string") onText?.(part);
      const inside = parts.map((part) =>
        typeof part === "string" ? part : part.rewrite(rewriter),
      );
      return new RawExpr({ parts: inside, returns });
    },
  };
  return expression.rewrite(rewriter);
}
