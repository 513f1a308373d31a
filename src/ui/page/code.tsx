import type { ComponentChild } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { Icon } from './icon.js';
import { Scroller } from './parts.js';

const TOKENS =
  /(?<key>"(?:[^"\\\n]|\\.)*"(?=:))|(?<string>'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")|(?<comment>^\s*\/\/.*)|\b(?<keyword>import|from|const|await|async|function|return|new|for|of|if|throw|curl)\b|\b(?<number>true|false|null|\d+(?:\.\d+)?)\b|(?<=\.)(?<call>\w+)(?=\()/gm;
// Longer text is shown plain, as an element for each token would make the page slow.
const MAX_COLOURED_LENGTH = 40_000;

/** Colours TypeScript, JSON and curl commands. The text is only cut into spans, and never read as markup. */
function colour(text: string): ComponentChild[] {
  if (text.length > MAX_COLOURED_LENGTH) return [text];
  const pieces: ComponentChild[] = [];
  let end = 0;
  for (const { 0: token, index, groups = {} } of text.matchAll(TOKENS)) {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    pieces.push(text.slice(end, index), <span class={kind}>{token}</span>);
    end = index + token.length;
  }
  return [...pieces, text.slice(end)];
}

export function Code({ text, label, isPlain }: { text: string; label: string; isPlain?: boolean }) {
  const pieces = useMemo(() => (isPlain ? text : colour(text)), [text, isPlain]);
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
