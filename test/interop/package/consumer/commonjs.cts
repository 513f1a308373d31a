import relway = require('relway');
import demo = require('relway/demo');
import survey = require('relway/survey');
import testing = require('relway/testing');

console.log([relway.createClient, demo.startDemo, survey.mapApi, testing.openRecording].map(({ name }) => name).join());
