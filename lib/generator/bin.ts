#!/usr/bin/env node
import { generate } from "./generate.ts";
import { serveGenerator } from "./protocol.ts";

await serveGenerator(generate);
