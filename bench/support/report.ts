import { readFileSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { root } from "../../scripts/support/run.js";
import { chart } from "./chart.ts";

// A row is { work, on?, beside, ours, theirs, unit, and either faster or atMost }. Less is better.

const figure = (value) =>
  Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 4 });

function judged(row) {
  const { ours, theirs, unit = "ms", faster, atMost } = row;
  const target = faster ? `${faster}× faster` : atMost ? `at most ${figure(atMost)}×` : "none";
  if (theirs instanceof Error) {
    return {
      ...row,
      target,
      figures: `${figure(ours)} ${unit}`,
      result: `peer fails: ${theirs.message}`,
    };
  }
  const ratio = faster ? theirs / ours : ours / theirs;
  const margin = faster ? ratio / faster : atMost && atMost / ratio;
  const figures = `${figure(ours)} / ${figure(theirs)} ${unit}`;
  const result = `${figure(ratio)}×${faster ? " faster" : ""}`;
  return {
    ...row,
    target,
    figures,
    result,
    margin,
    verdict: margin && (margin >= 1 ? "met" : "MISSED"),
  };
}

const label = ({ work, on }) => (on ? `${work} (${on})` : work);

export function printRow(row) {
  const { beside, figures, result, target, verdict = "" } = judged(row);
  console.log(
    `${verdict.padEnd(7)}${label(row)} | ${beside} | ${figures} | ${result} | target: ${target}`,
  );
}

export function writeDocs(measured) {
  const rows = measured.map(judged);
  const lines = rows.map(
    (row) =>
      `| ${[label(row), row.beside, row.figures, row.result, row.target, row.verdict?.replace("MISSED", "**missed**") ?? ""].join(" | ")} |`,
  );
  const machine = `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`;
  const table = [
    `Hardware: ${machine}.\n`,
    "| Work | Beside | Ours / theirs | Ratio | Target | |",
    "| --- | --- | --- | --- | --- | --- |",
    ...lines,
  ].join("\n");

  const page = `${root}/docs/performance.md`;
  const figures = /(<!-- figures -->).*(<!-- end of figures -->)/s;
  writeFileSync(
    page,
    readFileSync(page, "utf8").replace(
      figures,
      (_, start, end) => `${start}\n\n${table}\n\n${end}`,
    ),
  );
  writeFileSync(`${root}/docs/performance.svg`, chart(rows.filter((row) => row.margin)));
}
