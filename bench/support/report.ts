import { readFileSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { root } from "../../scripts/support/run.js";

// A row is { work, on?, beside, ours, theirs, unit, and either faster or atMost }. Less is better.
// One with `isHeadline` also stands in the docs.

const figure = (value) =>
  Number(value.toPrecision(3)).toLocaleString("en-US", { maximumFractionDigits: 4 });

const MEASURES = { B: "size", MB: "size", statements: "number" };

function judged(row) {
  const { ours, theirs, unit = "ms", faster, atMost } = row;
  const target = faster
    ? `at least ${faster}× the speed`
    : atMost
      ? `at most ${figure(atMost)}×`
      : "none";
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
  const measure = `${figure(ratio)}× the ${faster ? "speed" : (MEASURES[unit] ?? "time")}`;
  // A size or a count is the same on every machine.
  const result =
    unit === "B" || unit === "statements" ? `${measure}, at ${figure(ours)} ${unit}` : measure;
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
  const lines = new Map();
  for (const { work, beside, on, result, target, verdict } of measured
    .filter((row) => row.isHeadline)
    .map(judged)) {
    const peer = beside.split(":")[0];
    const line = lines.get(work + peer) ?? {
      work,
      beside: peer,
      target,
      results: [],
    };
    lines.set(work + peer, line);
    line.results.push(
      `${on ? `${on}: ` : ""}${result}${verdict === "MISSED" ? " (**missed**)" : ""}`,
    );
  }
  const machine = `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`;
  const table = [
    `Hardware: ${machine}.\n`,
    "| Work | Beside | Result | Target |",
    "| --- | --- | --- | --- |",
    ...Array.from(
      lines.values(),
      ({ work, beside, results, target }) =>
        `| ${work} | ${beside} | ${results.join("<br>")} | ${target} |`,
    ),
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
}
