import { SHARED_STYLE } from '@sunhit/bindings/internal';
import { defineConfig } from 'vite';

const sharedStyle = {
  name: 'shared-style',
  transformIndexHtml: () => [{ tag: 'style', children: SHARED_STYLE, injectTo: 'head' }],
};

export default defineConfig({
  base: './',
  plugins: [sharedStyle],
  worker: { format: 'es' },
  // h5wasm is one chunk of 4 MB, which loads only for a file that needs it.
  build: { chunkSizeWarningLimit: 5000 },
  preview: { host: 'localhost' },
});
