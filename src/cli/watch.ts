import { exactData } from '../explore/exact.js';
import { describeBody } from '../explore/screen.js';
import { differences } from '../explore/write/differences.js';
import type { Resource } from '../index.js';
import { isPlain, type Values } from '../support/values.js';
import { print } from './terminal/output.js';
import { differenceLines } from './view/differences.js';
import type { Canvas } from './view/section.js';

/** Prints what has changed from one state of a resource to the next, under the time at which it was noticed. */
export function printChange(before: Resource, after: Resource, canvas: Canvas): void {
  const outline = (resource: Resource): Values => ({
    ...(isPlain(resource.data)
      ? (exactData(resource) as Values)
      : { data: resource.format === 'binary' ? describeBody(resource) : resource.data }),
    '(rels)': resource.rels,
    '(actions)': resource.actions.map(({ name }) => name),
    '(items)': resource.embedded().length,
  });
  const lines = differenceLines(differences(outline(before), outline(after)), canvas);
  const time = new Date().toTimeString().slice(0, 8);
  print(
    [canvas.style.bold(`${time}  changed${lines.length > 0 ? '' : ' in its links, items or body'}`), ...lines].join(
      '\n',
    ),
  );
}
