export {
  signedResource,
  type SignedCheck,
  type SignedResource,
  type SignedResourceOptions,
} from "./signed-resource.ts";
export { signer, type Signer } from "./signer.ts";
export type { SignerOptions } from "./tokens.ts";
