/** Options may come from a variable, which TypeScript does not check for extra ones. */
export function refuseUnknown(name: string, given: object, known: readonly string[]): void {
  const [stray] =
    Object.entries(given).find(
      ([option, value]) => value !== undefined && !known.includes(option),
    ) ?? [];
  if (stray)
    throw new TypeError(
      `${name}: "${stray}" is not an option here. The options are ${known.join(", ")}.`,
    );
}
