/** @type {import("next").NextConfig} */
export default {
  agentRules: false,
  // The packages are the repository's.
  turbopack: { root: `${import.meta.dirname}/../..` },
  experimental: { agentUpgrade: false },
};
