import type { ComponentChildren, Ref } from 'preact';
import { useId } from 'preact/hooks';
import { Icon } from './icon.js';

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'EDIT'];

export function Method({ method }: { method: string }) {
  return <span class={`method ${METHODS.includes(method) ? method.toLowerCase() : ''}`}>{method}</span>;
}

export const toneOfStatus = (status: number): string => (status >= 400 ? 'bad' : status >= 300 ? 'neutral' : 'good');

interface CardProps {
  title: string;
  remark?: string | undefined;
  tools?: ComponentChildren;
  class?: string;
  children: ComponentChildren;
}

export function Card({ title, remark, tools, class: variant = '', children }: CardProps) {
  const id = useId();
  return (
    <section class={`card ${variant}`} aria-labelledby={id}>
      <div class="card-head">
        <h2 id={id}>{title}</h2>
        {remark && <span class="remark">{remark}</span>}
        <div class="tools">{tools}</div>
      </div>
      {children}
    </section>
  );
}

interface ScrollerProps {
  label: string;
  class: string;
  frame?: Ref<HTMLDivElement>;
  onScroll?(event: { currentTarget: HTMLElement }): void;
  children: ComponentChildren;
}

/** An area with scroll bars. It takes the focus, so that the arrow keys scroll it. */
export function Scroller({ label, frame, ...rest }: ScrollerProps) {
  // biome-ignore lint/a11y: WCAG 2.1.1 wants an area that scrolls to be focusable, and it is no fieldset.
  return <div ref={frame} tabIndex={0} role="group" aria-label={label} {...rest} />;
}

/** A page of another site. The server has made sure that its URL is http or https. */
export function ExternalLink({ href, children }: { href: string; children: ComponentChildren }) {
  return (
    <a class="external" href={href} target="_blank" rel="noopener noreferrer">
      {children}
      <Icon name="external" />
    </a>
  );
}

export function Headers({ headers }: { headers: [string, string][] }) {
  return (
    <dl class="pairs">
      {headers.map(([name, value], i) => (
        <div key={i}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Loading({ label }: { label: string }) {
  return (
    <p class="loading" role="status">
      <span class="spinner" />
      {label}
    </p>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children}
    </div>
  );
}
