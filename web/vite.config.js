import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  worker: { format: 'es' },
  // h5wasm is one chunk of 4 MB, which loads only for a file that needs it.
  build: { chunkSizeWarningLimit: 5000 },
  preview: { host: 'localhost' },
});
