/** @type {import("next").NextConfig} */
export default {
  typedRoutes: true,
  agentRules: false,
  experimental: { agentUpgrade: false },
  redirects: () => [
    {
      source: "/stores/:storeId/:list(products|orders)",
      destination: "/stores/:storeId",
      permanent: false,
    },
    // Next hides this ending from the proxy.
    { source: "/:path(.*).:ending(rsc)", destination: "/:path~2E:ending", permanent: false },
  ],
};
