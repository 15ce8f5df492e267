import { z } from "zod";

// Each check has a message, since Zod's own are written for programmers.

export const linkKey = z
  .string("Enter a key.")
  .trim()
  .min(1, "Enter a key.")
  .max(200, "Use at most 200 characters.")
  .regex(/^[^\p{C}\p{Default_Ignorable_Code_Point}]*$/u, "Leave out invisible characters.");

export const linkUrl = z
  .httpUrl("Enter a full URL, such as https://example.com.")
  .max(2000, "Use at most 2,000 characters.");
