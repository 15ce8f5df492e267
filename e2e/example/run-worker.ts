import { cancelRun } from "../../examples/saas/glue/worker";

const [userId, run] = process.argv.slice(2);
console.log((await cancelRun({ userId, run }))?.status ?? "refused");
