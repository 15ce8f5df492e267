import "server-only";
import { byKey } from "@/app/generated/identities/extension";
import client from "./client";

export const db = client.$extends(byKey({ tag: true }));
