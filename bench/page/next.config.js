export default {
  agentRules: false,
  turbopack: { root: `${import.meta.dirname}/../..` },
  experimental: { agentUpgrade: false },
};
