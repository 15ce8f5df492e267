import { counter } from "../../counted";

/** The statements since it was last asked. */
export function POST() {
  const { statements } = counter;
  counter.statements = 0;
  return Response.json(statements);
}
