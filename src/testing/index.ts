export { type MswHttp, mswHandlers } from './msw.js';
export type { ReplayOptions } from './options.js';
export { openRecording, type Recording, type RecordingMode, type RecordingOptions } from './recording.js';
