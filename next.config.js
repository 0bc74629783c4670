/** @type {import('next').NextConfig} */
const config = {
  // Fastify serves the exported pages, so the product runs without a Next.js server.
  output: 'export',
  // `npm run check` type-checks; doing it here too would slow every first start.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
};

export default config;
