import { byteSize, counted } from '../../explore/text.js';
import type { Trace } from '../../explore/trace.js';
import { type Canvas, urlCell } from './section.js';
import { type Cell, cell, drawTable } from './table.js';

/** The latest requests as a table, and a line about all of them. */
export function drawTrace(trace: Trace, count: number, canvas: Canvas): string[] {
  const { dim, green, red, yellow } = canvas.style;
  const right = (text: string): Cell => ({ text, isRightAligned: true });
  const entries = trace.entries.slice(-count);
  const rows = entries.map(({ method, url, response, remark }) => [
    cell(response ? String(response.status) : '-', !response ? dim : response.status < 400 ? green : red),
    cell(method),
    urlCell(url, canvas),
    right(response ? `${response.timings.total.toFixed(1)} ms` : ''),
    right(response ? byteSize(response.bytes) : ''),
    cell(remark, yellow),
  ]);
  const earlier = trace.entries.length - entries.length;
  const summary = `${counted(trace.requests, 'request')}, ${counted(trace.cacheHits, 'cache hit')}`;
  return [...drawTable(rows, canvas.width), dim(earlier > 0 ? `${summary}; trace all shows ${earlier} more` : summary)];
}
