import type { Finding } from "./finding.ts";

/** What `--json` prints. */
export interface Report {
  readonly ok: boolean;
  readonly schema: string;
  readonly models: number;
  /** How many rows of each model were read. Null without a database. */
  readonly rows: Record<string, number> | null;
  readonly findings: readonly Finding[];
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatReport({ schema, models, rows, findings }: Report): string {
  const errors = findings.filter(({ level }) => level === "error");
  const warnings = findings.filter(({ level }) => level === "warning");
  const total = Object.values(rows ?? {}).reduce((sum, count) => sum + count, 0);
  const scope = `${counted(models, "model")} in ${schema}${rows ? ` and ${counted(total, "row")}` : ""}`;
  const result = findings.length
    ? `${counted(errors.length, "error")}, ${counted(warnings.length, "warning")}`
    : "no problems";
  const hint = rows ? "" : "\nTo check the rows too, pass --client <file> or --url <url>.";
  // Errors come last, where the eye lands.
  const entries = [...warnings, ...errors].map(formatFinding);
  return [...entries, `Checked ${scope}: ${result}.${hint}`].join("\n\n");
}

function formatFinding({ level, code, model, problem, fix, examples = [] }: Finding): string {
  return [
    `${level}: ${model} (${code})`,
    `  ${problem}`,
    ...examples.map((example) => `    ${example}`),
    `  Fix: ${fix}`,
  ].join("\n");
}
