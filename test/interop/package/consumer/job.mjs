// Runs the main job on whichever runtime starts this file, and prints what it saw.
import { createClient } from 'relway';
import job from './steps.cjs';

job(createClient, process.argv[2]).then((result) => console.log(JSON.stringify(result)));
