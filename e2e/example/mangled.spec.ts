import { PrismaClient } from "../../examples/saas/generated/prisma/client";
import { badAnswers } from "../support/mangled";
import { expect, testOf } from "../support/test";

const test = testOf("SAAS", PrismaClient);

test(
  "no mangled URL is a 500, or blank without JavaScript",
  { tag: "@once" },
  async ({ baseURL }, info) => {
    info.setTimeout(300_000);
    expect(await badAnswers(baseURL, ["/"])).toEqual([]);
  },
);
