import { isDevelopment } from "../core/warn.ts";

/** A list of params holds more keys than its limit. */
export class TooManyKeysError extends RangeError {
  override readonly name = "TooManyKeysError";

  constructor(identity: string, limit: number) {
    super(`${identity}: more than ${limit} keys were sent. Select fewer, or raise \`limit\`.`);
  }
}

/** For a mistake in the app that looks like a bad request, and so is answered as one. */
export function hint(message: string): void {
  if (isDevelopment()) console.error(message);
}
