import { defineConfig } from 'vite';

export default defineConfig({
  // Relative links let the built site be served from any folder.
  base: './',
  cacheDir: '../../build/vite',
  build: { outDir: '../../build/playground', emptyOutDir: true },
});
