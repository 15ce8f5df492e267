import type { Report } from "../../../lib/cli/check/report.ts";

export function reportOf({ stdout, stderr }: { stdout: string; stderr: string }) {
  if (!stdout) throw new Error(stderr);
  const report = JSON.parse(stdout) as Report;
  const summary = report.findings.map(({ level, model, key, code, rows }) =>
    [level, key ? `${model}.${key}` : model, code, rows].filter(Boolean).join(" "),
  );
  return { ...report, summary };
}
