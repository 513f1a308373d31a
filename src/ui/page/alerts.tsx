import type { ComponentChildren } from 'preact';
import type { FailureView, Notice } from '../protocol.js';
import { Code } from './code.js';
import { Icon, IconButton, type IconName } from './icon.js';
import { Headers } from './parts.js';

type Tone = Notice['tone'] | 'warning' | 'error';

const ICONS: Record<Tone, IconName> = {
  success: 'check',
  info: 'info',
  change: 'spark',
  warning: 'alert',
  error: 'alert',
};

interface AlertProps {
  tone: Tone;
  title: string;
  onDismiss?: (() => void) | undefined;
  children?: ComponentChildren;
}

function Alert({ tone, title, onDismiss, children }: AlertProps) {
  return (
    <div class={`alert ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <Icon name={ICONS[tone]} />
      <div class="alert-body">
        <strong>{title}</strong>
        {children}
      </div>
      {onDismiss && <IconButton name="close" label="Dismiss" onClick={onDismiss} />}
    </div>
  );
}

interface FailureProps {
  failure: FailureView;
  onDismiss?: (() => void) | undefined;
  /** Buttons that offer a way on. */
  children?: ComponentChildren;
}

export function Failure({ failure: { title, message, advice, response }, onDismiss, children }: FailureProps) {
  return (
    <Alert tone="error" title={title} onDismiss={onDismiss}>
      <p>{message}</p>
      {advice && <p>{advice}</p>}
      {response && (
        <details>
          <summary>The server's answer</summary>
          <Headers headers={response.headers} />
          {response.text && <Code text={response.text} label="The server's answer" />}
        </details>
      )}
      <div class="buttons">{children}</div>
    </Alert>
  );
}

export function Warnings({ warnings }: { warnings: string[] }) {
  if (warnings.length === 0) return null;
  const [first, rest] = [warnings.slice(0, 3), warnings.slice(3)];
  const paragraphs = (texts: string[]) => texts.map((text) => <p key={text}>{text}</p>);
  return (
    <Alert tone="warning" title={warnings.length === 1 ? 'Warning' : `${warnings.length} warnings`}>
      {paragraphs(first)}
      {rest.length > 0 && (
        <details>
          <summary>{rest.length} more</summary>
          {paragraphs(rest)}
        </details>
      )}
    </Alert>
  );
}

export function NoticeAlert({ notice, onDismiss }: { notice: Notice; onDismiss: () => void }) {
  const { tone, title, lines, changes = [] } = notice;
  return (
    <Alert tone={tone} title={tone === 'change' ? `The server has changed: ${title}` : title} onDismiss={onDismiss}>
      {lines.map((line) => (
        <p key={line}>{line}</p>
      ))}
      {changes.length > 0 && (
        <dl class="changes">
          {changes.map(({ subject, before, after }) => (
            <div key={subject}>
              <dt>{subject}</dt>
              <dd>
                {before !== undefined && <del>{before}</del>}
                {before !== undefined && after !== undefined && <Icon name="arrow" />}
                {after !== undefined && <ins>{after}</ins>}
              </dd>
            </div>
          ))}
        </dl>
      )}
    </Alert>
  );
}
