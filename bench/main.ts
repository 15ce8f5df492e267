import { parseArgs } from "node:util";
import { printRow, writeDocs } from "./support/report.ts";

const SECTIONS = [
  "codec",
  "groups-of",
  "input",
  "databases",
  "export",
  "page-load",
  "bundle",
  "generation",
  "nested-types",
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { write: { type: "boolean" } },
});
if (positionals.some((name) => !SECTIONS.includes(name)) || (values.write && positionals.length)) {
  console.error(`Usage: npm run bench -- [--write | ${SECTIONS.join(" ")}]`);
  process.exit(2);
}

const rows = [];
for (const name of positionals.length ? positionals : SECTIONS) {
  const section = await import(`./${name}.ts`);
  for await (const row of section.default()) {
    printRow(row);
    rows.push(row);
  }
}
if (values.write) writeDocs(rows);
