import { test as nodeTest } from "node:test";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { finderContract, type FinderContract } from "to-param/testing";
import { test } from "vitest";
import type { PrismaClient } from "../db/generated/postgresql/client/client.ts";
import { byKey } from "../db/generated/postgresql/identities/extension.ts";
import { Product } from "../db/generated/postgresql/identities/index.ts";

declare const client: PrismaClient;
const db = client.$extends(byKey());

// The contract takes any typed finder, so one model stands for all three.
const viewer = () => ({ id: 1 });
const finder = finders(db, { product: () => ({}) }, { viewer }).product();
const contract: FinderContract = {
  resource,
  orgs: [Product, finder],
  boards: [Product, finder],
  cards: [Product, finder],
  clear: () => db.product.deleteMany(),
  insert: () => {},
  read: () => db.product.findMany(),
  transaction: (work) => db.$transaction(work),
};

finderContract(test, contract);
finderContract(nodeTest, contract);
// @ts-expect-error A runner must be able to skip.
finderContract(() => {}, contract);
// @ts-expect-error A resource is not a finder.
finderContract(test, { ...contract, cards: [Product, resource(Product, finder)] });
