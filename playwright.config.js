import { configFor } from "./e2e/support/config.js";

export default configFor(["e2e/app", "e2e/example"], ["APP", "SAAS"]);
