import postgres from "@prisma/orm-postgres/runtime";
import { contractFromJson } from "@prisma/orm-postgres/static";
import type { Contract } from "../generated/contract.d.ts";
import json from "../generated/contract.json" with { type: "json" };

export const db = postgres({
  contract: contractFromJson<Contract>(json),
  url: process.env.DATABASE_URL ?? "",
});
