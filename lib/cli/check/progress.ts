import { counted } from "./report.ts";

/** On standard error. A terminal gets one line that changes, and a log a line now and then. */
export function progress(model: string, total: number) {
  const { stderr } = process;
  const start = stderr.isTTY ? "\r\u001B[K" : "";
  const line = (done: number) =>
    `${start}${model}: ${done.toLocaleString("en")} of ${counted(total, "row")}`;
  let shownAt = Date.now();
  return {
    update(done: number): void {
      if (!stderr.isTTY && Date.now() - shownAt < 5000) return;
      shownAt = Date.now();
      stderr.write(line(done) + (stderr.isTTY ? "" : "\n"));
    },
    finish(done: number): void {
      stderr.write(`${line(done)}\n`);
    },
  };
}
