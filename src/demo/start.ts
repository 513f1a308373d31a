import { walk } from './walk.js';

await walk(console.log);
