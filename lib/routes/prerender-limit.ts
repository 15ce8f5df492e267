/** A prerendered segment becomes a file name. Next fails at 247, and some hosts earlier. */
export const MAX_PRERENDERED_LENGTH = 226;
