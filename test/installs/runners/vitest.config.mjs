export default {
  test: {
    include: ["link.vitest.jsx"],
    environment: "jsdom",
  },
  oxc: { jsx: { runtime: "automatic" } },
};
