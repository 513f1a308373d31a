import { defineConfig } from 'vite';

// relway needs no setting here. These only make the download smaller.
export default defineConfig({
  build: {
    target: 'es2022',
    modulePreload: { polyfill: false },
  },
});
