/** Starts the name of every hidden field that the library writes. */
export const HIDDEN_FIELD_PREFIX = "$key.";
