const CURRENT = {
  next: "16.5.3",
  prisma: "7.10.1",
  typescript: "7.1.2",
  zod: "4.6.7",
  adapterClass: "PrismaLibSql",
  proxyFile: "proxy.ts",
  nextConfig: { agentRules: false, experimental: { agentUpgrade: false } },
};

const PREVIOUS = {
  next: "15.5.31",
  prisma: "6.19.3",
  typescript: "5.9.3",
  zod: "3.25.76",
  adapterClass: "PrismaLibSQL",
  proxyFile: "middleware.ts",
  // Webpack can't bundle the native driver.
  nextConfig: { serverExternalPackages: ["@prisma/adapter-libsql", "@libsql/client"] },
};

const ONE_FILE = { generator: "prisma-client", splitSchema: false, base: "." };
const SPLIT = { generator: "prisma-client-js", splitSchema: true, base: "src" };

/** Each stack meets both sources, both client generators, both schema layouts and both app layouts. */
export const MATRIX = [
  {
    name: "next16-pnpm",
    stack: CURRENT,
    source: "tarball",
    ...ONE_FILE,
    pnpm: "10.34.10",
    hasRunners: true,
  },
  { name: "next16-git", stack: CURRENT, source: "git", ...SPLIT },
  { name: "next15-tarball", stack: PREVIOUS, source: "tarball", ...SPLIT, hasRunners: true },
  { name: "next15-git", stack: PREVIOUS, source: "git", ...ONE_FILE, trailingSlash: true },
];

export const RUNNERS = {
  "@testing-library/dom": "10.4.1",
  "@testing-library/react": "16.3.3",
  jest: "30.5.2",
  jsdom: "26.1.0",
  vitest: "4.1.12",
};

export function dependenciesOf({ next, prisma, typescript, zod }) {
  return {
    "@prisma/adapter-libsql": prisma,
    "@prisma/client": prisma,
    "@types/node": "20.19.43",
    "@types/react": "19.3.4",
    "@types/react-dom": "19.3.0",
    next,
    prisma,
    react: "19.3.1",
    "react-dom": "19.3.1",
    typescript,
    zod,
  };
}
