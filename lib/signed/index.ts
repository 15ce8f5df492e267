export { signedResource } from "./signed-resource.ts";
export type { SignedCheck, SignedResource, SignedResourceOptions } from "./signed-types.ts";
export { signer, type Signer } from "./signer.ts";
export type { SignerOptions } from "./tokens.ts";
