import { useLayoutEffect, useRef } from 'preact/hooks';
import type { RequestView, Sidebar } from '../protocol.js';
import { Code, CopyButton } from './code.js';
import { Card, Method, Scroller, toneOfStatus } from './parts.js';

const duration = (milliseconds: number | undefined): string =>
  milliseconds === undefined ? '' : `${milliseconds < 10 ? milliseconds.toFixed(1) : Math.round(milliseconds)} ms`;

const phasesOf = ({ wait, download, parse }: NonNullable<RequestView['timings']>): string =>
  `wait ${duration(wait)}, download ${duration(download)}, parse ${duration(parse)}`;

function asLine({ method, url, status, timings, remark }: RequestView): string {
  return [method, url, status, duration(timings?.total), remark].filter(Boolean).join(' ');
}

function RequestRow({ request: { method, url, status, timings, remark } }: { request: RequestView }) {
  return (
    <li>
      <Method method={method} />
      <span class="url" title={url}>
        {url}
      </span>
      {remark && <span class="chip">{remark}</span>}
      {status !== undefined && <span class={`status ${toneOfStatus(status)}`}>{status}</span>}
      <span class="time" title={timings && phasesOf(timings)}>
        {duration(timings?.total)}
      </span>
    </li>
  );
}

const Waiting = ({ children }: { children: string }) => <p class="waiting">{children}</p>;

export function SidePanel({ sidebar }: { sidebar: Partial<Sidebar> }) {
  const { program, variables = [], curl, requests = [], totals } = sidebar;
  const panel = useRef<HTMLElement>(null);
  // A program grows at its end, so that is the part to keep in view.
  useLayoutEffect(() => {
    const code = panel.current?.querySelector('.program .code');
    code?.scrollTo(0, code.scrollHeight);
  }, [program]);
  return (
    <aside class="sidebar" aria-label="Code and requests" ref={panel}>
      <Card
        class="program"
        title="Program"
        remark="this walk in TypeScript"
        tools={<CopyButton text={program} subject="the program" />}
      >
        {program ? (
          <Code text={program} label="The program" />
        ) : (
          <Waiting>It appears once the root has been read.</Waiting>
        )}
        {variables.length > 0 && <p class="footnote">It reads {variables.join(', ')} from the environment.</p>}
      </Card>
      <Card
        class="curl"
        title="Last request"
        remark="as curl"
        tools={<CopyButton text={curl} subject="the curl command" />}
      >
        {curl ? <Code text={curl} label="The curl command" /> : <Waiting>No request yet.</Waiting>}
      </Card>
      <Card
        class="requests"
        title="Requests"
        remark={totals}
        tools={<CopyButton text={requests.map(asLine).reverse().join('\n')} subject="the requests" />}
      >
        {requests.length === 0 && <Waiting>No request yet.</Waiting>}
        {requests.length > 0 && (
          <Scroller class="log" label="The latest first">
            <ol>
              {requests.map((request, i) => (
                <RequestRow key={i} request={request} />
              ))}
            </ol>
          </Scroller>
        )}
      </Card>
    </aside>
  );
}
