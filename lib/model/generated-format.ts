/**
 * The format of the two generated files. Raise it in any release whose generator writes something
 * that the last one's did not, so that no code needs a fallback for older output.
 */
export const GENERATED_FORMAT = 1;

/** Refuses the output of another version's generator. Before 0.2.0, that output had no number. */
export function checkFormat(format: unknown): void {
  // The message is short because every browser that uses a generated identity loads it.
  if (format !== GENERATED_FORMAT)
    throw new TypeError(
      "to-param: the generated code is for another version. Run `prisma generate`.",
    );
}
