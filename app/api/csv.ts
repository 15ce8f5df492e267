import { stringify } from "csv-stringify/sync";

// A spreadsheet would run a cell that starts with =, +, - or @, so each such cell gets an apostrophe.
const OPTIONS = {
  escape_formulas: true,
  record_delimiter: "windows",
  quoted_match: /[\r\n]/,
} as const;

/** A CSV file that reads its next batch only when the client has taken the last. */
export function csvOf<Row>(
  batches: AsyncIterator<Row[]>,
  columns: Record<string, (row: Row) => string>,
): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  const cellsOf = (row: Row) => Object.values(columns).map((cell) => cell(row));
  return new ReadableStream({
    // Excel needs the byte order mark to read the file as UTF-8.
    start: (file) =>
      file.enqueue(encoder.encode(stringify([Object.keys(columns)], { ...OPTIONS, bom: true }))),
    async pull(file) {
      const { done, value: rows } = await batches.next();
      if (done) file.close();
      else file.enqueue(encoder.encode(stringify(rows.map(cellsOf), OPTIONS)));
    },
  });
}
