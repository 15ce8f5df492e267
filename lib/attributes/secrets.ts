import { asFields, own, type Fields } from "../core/fields.ts";
import { isIndex, stepsOfName } from "./nested.ts";

const stepsWithoutIndexes = (name: string) =>
  stepsOfName(name).filter((step, at) => !at || !isIndex(step));

/** Takes these fields out of a copy of what was sent: in any spelling, and in every item of a list. */
export function dropSecrets(values: Fields, secrets: readonly string[]): void {
  for (const secret of secrets.map(stepsWithoutIndexes)) {
    for (const [name, value] of Object.entries(values)) {
      const steps = stepsWithoutIndexes(name);
      if (steps.some((step, at) => at < secret.length && step !== secret[at])) continue;
      if (steps.length >= secret.length) delete values[name];
      else dropInside([value], secret.slice(steps.length));
    }
  }
}

function dropInside(values: readonly unknown[], [step = "", ...rest]: readonly string[]): void {
  const holders = [...new Set(values)]
    .flat()
    .filter((one) => typeof one === "object")
    .map(asFields);
  if (rest.length)
    dropInside(
      holders.map((holder) => own(holder, step)),
      rest,
    );
  else for (const holder of holders) delete holder[step];
}
