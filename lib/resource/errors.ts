/** A list of params holds more keys than its limit. */
export class TooManyKeysError extends RangeError {
  override readonly name = "TooManyKeysError";

  constructor(identity: string, limit: number) {
    super(`${identity}: more than ${limit} keys were sent. Select fewer, or raise \`limit\`.`);
  }
}
