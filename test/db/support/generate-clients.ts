import { generateClients } from "./generate.ts";

await generateClients();
