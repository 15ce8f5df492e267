export const DAY_OF = {
  sqlite: "substr(at, 1, 10)",
  postgresql: "at::date",
  mysql: "DATE(at)",
};

/** The ways to ask each database for many keys by hand. The fastest counts. */
export function rawLookups({ plain, provider }, table, sharesFirstPart) {
  const query = (sql, values) => plain.$queryRawUnsafe(sql, ...values);
  const mark = (at) => (provider === "postgresql" ? `$${at + 1}` : "?");
  const pairs = (keys) => keys.map((_, at) => `(${mark(2 * at)}, ${mark(2 * at + 1)})`).join();
  const flat = (keys) => keys.flatMap(({ a, b }) => [a, b]);

  const ways = {
    sqlite: {
      json_each: (keys) =>
        query(
          `SELECT t.* FROM json_each(?) k JOIN ${table} t ON t.a = k.value->>0 AND t.b = k.value->>1`,
          [JSON.stringify(keys.map(({ a, b }) => [a, b]))],
        ),
      "VALUES join": (keys) =>
        query(
          `SELECT t.* FROM (VALUES ${pairs(keys)}) k JOIN ${table} t ON t.a = k.column1 AND t.b = k.column2`,
          flat(keys),
        ),
    },
    postgresql: {
      unnest: (keys) =>
        query(
          `SELECT t.* FROM unnest($1::int[], $2::text[]) k(a, b) JOIN ${table} t USING (a, b)`,
          [keys.map(({ a }) => a), keys.map(({ b }) => b)],
        ),
    },
    mysql: {
      "row IN": (keys) =>
        query(`SELECT * FROM ${table} WHERE (a, b) IN (${pairs(keys)})`, flat(keys)),
    },
  }[provider];

  const list = (keys) =>
    query(
      `SELECT * FROM ${table} WHERE a = ${mark(0)} AND b IN (${keys.map((_, at) => mark(at + 1)).join()})`,
      [keys[0].a, ...keys.map(({ b }) => b)],
    );
  return sharesFirstPart ? { ...ways, IN: list } : ways;
}
