export default {
  test: {
    include: ["link.vitest.jsx"],
    environment: "jsdom",
    server: { deps: { inline: ["to-param"] } },
  },
  oxc: { jsx: { runtime: "automatic" } },
};
