import { evenChunks } from "../../core/chunks.ts";
import { DAY } from "../../core/kinds/time.ts";
import type { Column } from "../../store/table/column.ts";
import type { Key } from "../../store/table/keys.ts";
import type { UniqueKey } from "../../store/table/table.ts";
import type { KeyCall } from "./call.ts";
import { readLimits } from "./limits.ts";
import { selectOf } from "./selection.ts";
import { equalTo, narrowed } from "./where.ts";

// SQLite compares a time as it was written, so a key misses a row whose time has another format than
// the adapter's. Such a value sorts where none of the adapter's can: between two adjacent milliseconds,
// or past either end. A row in one of those gaps turns "not found" into a refusal.

export const OTHER_FORMAT =
  "SQLite holds some of its times in another format than the adapter writes, as CURRENT_TIMESTAMP and Prisma 6 do. Rewrite them in one format, or set the adapter's `timestampFormat`";

const SECOND = 1000;
const FIRST = /* @__PURE__ */ Date.parse("0001-01-01T00:00:00.000Z");
const LAST = /* @__PURE__ */ Date.parse("9999-12-31T23:59:59.999Z");
const PARAMETERS_OF_GAPS = 10;

const isTime = ({ part }: Column) => part.kind === "datetime";

/** SQLite holds a time of a key in another format than the adapter writes. */
export class TimeFormatError extends TypeError {
  /** For each key of the call, whether it was in doubt. */
  readonly missed: readonly boolean[];

  constructor(model: string, fields: readonly string[], missed: readonly boolean[]) {
    super(`${model}: can't look up by "${fields.join('" and "')}", since ${OTHER_FORMAT}.`);
    this.missed = missed;
  }
}

/** Whether a miss by this key may be due to the format of a stored time. */
export function mayMissByFormat({ table, columns }: Pick<UniqueKey, "table" | "columns">): boolean {
  return table.schema.provider === "sqlite" && columns.some(isTime);
}

/** Throws if a row that these keys don't find may have one of them. */
export async function refuseOtherFormats(
  { model, uniqueKey, args: { where } }: KeyCall,
  keys: readonly (Key | null)[],
): Promise<void> {
  if (!mayMissByFormat(uniqueKey)) return;
  const { table, columns } = uniqueKey;
  const { parameters } = readLimits(model, table, { where });
  const times = columns.filter(isTime).map(({ field }) => field);
  const select = selectOf(times);
  const size = (columns.length + PARAMETERS_OF_GAPS) * times.length;
  const dated = keys.flatMap((key) => (key?.some((one) => one instanceof Date) ? [key] : []));
  for (const chunk of evenChunks(dated, Math.max(Math.floor(parameters / size), 1))) {
    const filter = { OR: chunk.flatMap((key) => misfiled(columns, key)) };
    if (await model.findFirst({ where: narrowed(model, where, filter), select }))
      throw new TimeFormatError(table.name, times, keys.map(Boolean));
  }
}

/** For each time in the key: the rows that have the key's other values, and a time in a gap near it. */
function misfiled(columns: readonly Column[], key: Key) {
  const isOther = (_: unknown, at: number) => !(key[at] instanceof Date);
  const others = equalTo(columns.filter(isOther), key.filter(isOther));
  return columns.flatMap(({ field }, at) => {
    const value = key[at];
    if (!(value instanceof Date)) return [];
    return { ...others, OR: gapsNear(+value).map((gap) => ({ [field]: gap })) };
  });
}

function gapsNear(time: number) {
  const startOf = (unit: number) => Math.floor(time / unit) * unit;
  // Where `2024-01-31 09:30:00`, `…T09:30:00`, `…T09:30:00.000Z` and `…T09:30:00Z` sort.
  const ends = [startOf(DAY), time, time + 1, startOf(SECOND) + SECOND];
  const between = ends
    .filter((end) => end > FIRST && end <= LAST)
    .map((end) => ({ gt: new Date(end - 1), lt: new Date(end) }));
  // Every number sorts before every text.
  return [...between, { lt: new Date(FIRST) }, { gt: new Date(LAST) }];
}
