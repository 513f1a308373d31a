export type { DemoChange, DemoChangeName } from './design.js';
export { demonstrateEvolution } from './evolution/report.js';
export type { Choice as DemoChoice, Poll as DemoPoll } from './polls.js';
export { type Demo, type DemoOptions, type DemoRequest, startDemo } from './server.js';
