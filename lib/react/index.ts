export { fieldIds } from "./field-ids.ts";
export { KeyCheckbox, KeyInput, SegmentsInput } from "./key-inputs.tsx";
export { recordLink } from "./record-link.tsx";
export { ScrollTo } from "./scroll-to.ts";
export { selectedParams } from "./selected-params.ts";
export { useMutation } from "./use-mutation.ts";
export { useRouteKey } from "./use-route-key.ts";
