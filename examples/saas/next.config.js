/** @type {import("next").NextConfig} */
export default {
  agentRules: false,
  // The packages are the repository's.
  turbopack: { root: `${import.meta.dirname}/../..` },
  // Next hides this ending from the proxy.
  redirects: () => [
    { source: "/:path(.*).:ending(rsc)", destination: "/:path~2E:ending", permanent: false },
  ],
  experimental: { agentUpgrade: false },
};
