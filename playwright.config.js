import { configFor } from "./e2e/support/config.js";

export default configFor(["e2e/app"], ["APP"]);
