import { indentJson } from '../../explore/exact.js';
import { type Preview, previewLines } from '../../explore/write/preview.js';
import type { PreviewView } from '../protocol.js';

/** The shell's preview, with the body set apart from the headers, and indented if it is JSON. */
export function previewView(request: Preview, redact: (text: string) => string): PreviewView {
  const head = previewLines({ ...request, body: undefined, parts: request.parts && [] }, redact);
  const body = previewLines(request, redact).slice(head.length).join('\n');
  const lines = body ? [...head, '', ...(indentJson(body) ?? body).split('\n')] : head;
  return { method: request.method, lines, warnings: request.warnings.map(String) };
}
