// What Prisma's errors mean. They are told by their shape, since each client has its own classes.

interface Failure {
  readonly code?: unknown;
  readonly cause?: { readonly kind?: unknown };
}

function failureOf(error: unknown): Failure {
  return typeof error === "object" && error ? error : {};
}

export function isMissingRow(error: unknown): boolean {
  return failureOf(error).code === "P2025";
}

/** Neon's HTTP adapter passes PostgreSQL's own code on. */
export function isTakenKey(error: unknown): boolean {
  return ["P2002", "23505"].includes(String(failureOf(error).code));
}

/** A foreign key names no row, or a row that others refer to would go. */
export function isDangling(error: unknown): boolean {
  return failureOf(error).code === "P2003";
}

/** A deadlock or a failure to serialise. At a commit it comes as the driver adapter's own error. */
export function isWriteConflict(error: unknown): boolean {
  const { code, cause } = failureOf(error);
  return code === "P2034" || cause?.kind === "TransactionWriteConflict";
}
