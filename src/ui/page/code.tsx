import type { ComponentChild } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { Icon } from './icon.js';
import { Scroller } from './parts.js';

const TOKENS =
  /(?<key>"(?:[^"\\]|\\.)*"(?=:))|(?<string>'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|(?<comment>^\s*\/\/.*)|(?<=^|[\s([])(?:(?<keyword>import|from|const|await|async|function|return|new|for|of|if|throw|curl)|(?<number>true|false|null|-?\d+(?:\.\d+)?))\b|(?<=\.)(?<call>\w+)(?=\()/g;
// Longer text is shown plain, as an element for each token would make the page slow.
const MAX_COLOURED_LENGTH = 40_000;

/** Colours a line of TypeScript, JSON or a curl command. The text is only cut into spans, and never read as markup. */
function colour(line: string): ComponentChild[] {
  const pieces: ComponentChild[] = [];
  let end = 0;
  for (const { 0: token, index, groups = {} } of line.matchAll(TOKENS)) {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    pieces.push(line.slice(end, index), <span class={kind}>{token}</span>);
    end = index + token.length;
  }
  return [...pieces, line.slice(end)];
}

/** A line that wraps goes on further in than it began, so that the code keeps its shape. */
function drawLine(line: string): ComponentChild {
  const indent = Math.min(line.length - line.trimStart().length, 16) + 4;
  return (
    <span class="line" style={{ '--indent': `${indent}ch` }}>
      {line ? colour(line) : <br />}
    </span>
  );
}

export function Code({ text, label, isPlain }: { text: string; label: string; isPlain?: boolean }) {
  const pieces = useMemo(
    () => (isPlain || text.length > MAX_COLOURED_LENGTH ? text : text.trimEnd().split('\n').map(drawLine)),
    [text, isPlain],
  );
  return (
    <Scroller class="code" label={label}>
      <code>{pieces}</code>
    </Scroller>
  );
}

export function CopyButton({ text, subject }: { text: string | undefined; subject: string }) {
  const [report, setReport] = useState<'Copied' | 'Not copied'>();
  useEffect(() => {
    const timer = setTimeout(() => setReport(undefined), 1500);
    return () => clearTimeout(timer);
  }, [report]);
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(text ?? '').then(
      () => setReport('Copied'),
      () => setReport('Not copied'),
    );
  return (
    <button type="button" class="button quiet small" disabled={!text} onClick={copy}>
      <Icon name={report === 'Copied' ? 'check' : 'copy'} />
      <span aria-live="polite">{report ?? 'Copy'}</span>
      <span class="hidden"> {subject}</span>
    </button>
  );
}
