// As files of their own, these would load the command's sources in each worker, which takes longer than most of them do.
import { describe } from 'vitest';

describe('get', async () => void (await import('./get.suite.js')));
describe('do', async () => void (await import('./do.suite.js')));
describe('script', async () => void (await import('./script.suite.js')));
describe('connection', async () => void (await import('./connection.suite.js')));
describe('state', async () => void (await import('./state.suite.js')));
describe('export', async () => void (await import('./export.suite.js')));
describe('hostile', async () => void (await import('./hostile.suite.js')));
describe('demo', async () => void (await import('./demo.suite.js')));
describe('terminal', async () => void (await import('./terminal.suite.js')));
describe('survey', async () => void (await import('./survey.suite.js')));
