import { asFields, type Fields } from "../../core/fields.ts";

// What Prisma's errors mean. They are told by their shape, since each client has its own classes.

/** What the driver adapter said. At a commit, its error comes as it is. */
function driverCauseOf(error: unknown): Fields {
  return asFields(asFields(asFields(asFields(error).meta).driverAdapterError ?? error).cause);
}

/** Whether it has one of these codes: Prisma's own, the adapter's kind, or the database's. */
function hasCode(error: unknown, ...codes: string[]): boolean {
  const { kind, originalCode } = driverCauseOf(error);
  return [asFields(error).code, kind, originalCode].some(
    (code) => typeof code === "string" && codes.includes(code),
  );
}

export function isMissingRow(error: unknown): boolean {
  return hasCode(error, "P2025");
}

/** Neon's HTTP adapter passes PostgreSQL's own code on. */
export function isTakenKey(error: unknown): boolean {
  return hasCode(error, "P2002", "23505");
}

/** Prisma refused the arguments, and sent nothing. */
export function isMalformed(error: unknown): boolean {
  return asFields(error).name === "PrismaClientValidationError";
}

/** A foreign key names no row, or a row that others refer to would go. */
export function isDangling(error: unknown): boolean {
  return hasCode(error, "P2003", "P2014", "23503", "23001");
}

/** A deadlock or a failure to serialise. MariaDB says 1020 of a row that changed after the snapshot. */
export function isWriteConflict(error: unknown): boolean {
  return hasCode(error, "P2034", "TransactionWriteConflict", "1020");
}

/** Why a column refused a value, and that column's name if the database gave it. */
export function badValueIn(error: unknown) {
  const { column, originalMessage } = driverCauseOf(error);
  const name = column ?? /for column [^ ]*?['`](\w+)['`] at/.exec(String(originalMessage))?.[1];
  if (hasCode(error, "P2000")) return { code: "too-long", name } as const;
  if (hasCode(error, "P2020", "1690")) return { code: "out-of-range", name } as const;
  // The others are a null, malformed text, text outside a character set, and a CHECK of each database.
  const others = [
    "P2007",
    "P2011",
    "22P05",
    "1366",
    "23514",
    "3819",
    "4025",
    "SQLITE_CONSTRAINT_CHECK",
  ];
  return hasCode(error, ...others) ? ({ code: "invalid", name } as const) : undefined;
}

/** What an error says of a taken key. Some drivers name the index and others its columns. So did Prisma 6, in `target`. */
export function takenKeyIn(error: unknown) {
  const { meta, message } = asFields(error);
  const { constraint, originalMessage = message } = driverCauseOf(error);
  const { index, fields } = asFields(constraint);
  return { named: index ?? fields ?? asFields(meta).target, originalMessage };
}

/** MySQL refuses a whole statement for text that a column's character set can't hold, such as an emoji in latin1. */
export function isForeignText(error: unknown): boolean {
  return /Illegal mix of collations|impossible for parameter/.test(String(asFields(error).message));
}
