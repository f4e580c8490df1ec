import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages/*,web}/test/**/*.test.ts', 'test/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // Tests run against the built packages as Node loads them.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
