// What Prisma's errors mean. They are told by their shape, since each client has its own classes.

interface Failure {
  readonly code?: unknown;
  readonly message?: unknown;
  readonly cause?: { readonly kind?: unknown };
}

function failureOf(error: unknown): Failure {
  return typeof error === "object" && error ? error : {};
}

export function isMissingRow(error: unknown): boolean {
  return failureOf(error).code === "P2025";
}

export function isTakenKey(error: unknown): boolean {
  return failureOf(error).code === "P2002";
}

/** A deadlock or a failure to serialise. At a commit it comes as the driver adapter's own error. */
export function isWriteConflict(error: unknown): boolean {
  const { code, cause } = failureOf(error);
  return code === "P2034" || cause?.kind === "TransactionWriteConflict";
}

/** MySQL raises this for text that a column's character set can't hold, as for an emoji in latin1. */
export function isForeignText(error: unknown): boolean {
  const { message } = failureOf(error);
  return (
    typeof message === "string" &&
    /Illegal mix of collations|impossible for parameter/.test(message)
  );
}
