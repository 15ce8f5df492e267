import nextJest from "next/jest.js";

export default nextJest({ dir: "." })({ testMatch: ["**/*.jest.js"] });
