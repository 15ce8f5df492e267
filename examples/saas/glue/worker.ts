import { runs } from "./resources";

/** A queue's job. It has no request, so it names the user that it acts for. */
export async function cancelRun(job: { userId: string; run: string }) {
  const mine = runs.as({ id: job.userId });
  const run = await mine.find(job.run, { intent: "write" });
  return run && mine.update(run, { status: "Cancelled" });
}
