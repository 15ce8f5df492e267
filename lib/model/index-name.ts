/** The name that Prisma gives an index that has none of its own, cut to fit the database's limit. */
export function defaultIndexName(
  table: string,
  columns: readonly string[],
  suffix: string,
  limit: number,
): string {
  return [table, ...columns].join("_").slice(0, limit - suffix.length) + suffix;
}
