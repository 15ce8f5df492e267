/** A key has a missing or mistyped part, or belongs to another identity. */
export class InvalidKeyError extends TypeError {
  override readonly name = "InvalidKeyError";
  /** The name of the identity that refused the key. */
  declare readonly identity: string;
  /** The part at fault, unless the key as a whole is. */
  declare readonly part: string | undefined;

  constructor(identity: string, problem: string, part?: string) {
    super(`${identity}: ${problem}`);
    this.identity = identity;
    this.part = part;
  }
}

/** Shows what arrived, briefly: the value may be huge, and an object may hold secrets. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === "object" && value && !(value instanceof Date)
    ? "an object"
    : String(value);
}

/** Names the part, what arrived and what to pass instead. */
export function invalidPart(name: string, field: string, value: unknown, expected: string) {
  const fix = value === undefined ? "a row that includes it; check your `select`" : expected;
  const problem = `the key part "${field}" is ${describe(value)}. Pass ${fix}.`;
  return new InvalidKeyError(name, problem, field);
}

/** For a value that the library's own tables must hold. Its absence is a bug here, not a misuse. */
export function present<Value>(value: Value | null | undefined): Value {
  if (value == null) throw new Error("to-param: a value is missing. Please report this as a bug.");
  return value;
}
