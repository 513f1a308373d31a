import relway = require('relway');
import demo = require('relway/demo');
import formats = require('relway/formats');
import survey = require('relway/survey');
import testing = require('relway/testing');

console.log(
  [relway.createClient, demo.startDemo, formats.html, survey.mapApi, testing.openRecording]
    .map(({ name }) => name)
    .join(),
);
