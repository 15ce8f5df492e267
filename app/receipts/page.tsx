// The proxy shows this page, with status 404, for a link that opens nothing.
export { default } from "./not-found";

export const metadata = { title: "Receipt", referrer: "same-origin", robots: "noindex" };
