// Turbopack takes the repository's proxy when an app has none. This one matches no page.
export function proxy() {}

export const config = { matcher: "/none" };
