import { useState } from 'preact/hooks';
import type { ResourceView } from '../../protocol.js';
import { Warnings } from '../alerts.js';
import { Actions } from '../form/actions.js';
import { Icon } from '../icon.js';
import { useNavigation } from '../navigation.js';
import { Card, Empty, Scroller, toneOfStatus } from '../parts.js';
import { Content, Raw } from './body.js';
import { DataTree } from './data-tree.js';
import { Links } from './links.js';
import { ApiMap } from './map.js';
import { Pager, Table } from './table.js';

const TABS = ['Overview', 'Raw', 'Map'] as const;
type Tab = (typeof TABS)[number];

function Tabs({ current, onChoose }: { current: Tab; onChoose: (tab: Tab) => void }) {
  const onKeyDown = ({ key }: KeyboardEvent): void => {
    const at = TABS.indexOf(current);
    const position = { ArrowLeft: at - 1, ArrowRight: (at + 1) % TABS.length, Home: 0, End: -1 }[key];
    const tab = position === undefined ? undefined : TABS.at(position);
    if (!tab) return;
    onChoose(tab);
    document.getElementById(`tab-${tab}`)?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {TABS.map((tab) => (
        <button
          key={tab}
          id={`tab-${tab}`}
          type="button"
          role="tab"
          aria-selected={tab === current}
          aria-controls="view"
          tabIndex={tab === current ? 0 : -1}
          onClick={() => onChoose(tab)}
        >
          {tab}
        </button>
      ))}
    </div>
  );
}

function Overview({ resource }: { resource: ResourceView }) {
  const { stop, data, content, pageText, blocks, pages, actions, warnings } = resource;
  const numbered = blocks.map((block, number) => ({ block, number, stop }));
  const tables = numbered.filter(({ block }) => block.columns);
  const dataCard = data && (
    <Card title="Data">
      <DataTree key={stop} stop={stop} root={data} />
    </Card>
  );
  // A list's data is usually about its pages, and so matters less than its items.
  const isList = pages.length > 0 || data?.kind === 'list';
  return (
    <>
      <Warnings warnings={warnings} />
      <Actions resource={resource} />
      {content && <Content key={stop} stop={stop} content={content} />}
      {pageText && (
        <Card title="Text" remark="the words of this HTML page">
          <Scroller class="page-text" label="The page's text">
            {pageText}
          </Scroller>
        </Card>
      )}
      {!isList && dataCard}
      {tables.map((table, i) => (
        <Table key={`${stop} ${table.number}`} {...table} pager={i === 0 && <Pager pages={pages} />} />
      ))}
      {isList && dataCard}
      {numbered.map((list) => !list.block.columns && <Links key={`${stop} ${list.number}`} {...list} />)}
      {!data && !content && !pageText && blocks.length + actions.length === 0 && (
        <Empty title="Nothing here">
          <p>The server sent no data, no links and no forms.</p>
        </Empty>
      )}
    </>
  );
}

export function Resource({ resource }: { resource: ResourceView }) {
  const { stop, title, status, facts, canRefresh } = resource;
  const { move } = useNavigation();
  const [tab, setTab] = useState<Tab>('Overview');
  return (
    <>
      <div class="heading">
        <div>
          <h1 tabIndex={-1}>{title}</h1>
          <p class="facts">
            <span class={`chip ${status ? toneOfStatus(status.code) : 'warn'}`}>{status?.text ?? 'embedded copy'}</span>
            {facts.map((fact, i) => (
              <span key={i} class="chip">
                {fact}
              </span>
            ))}
          </p>
        </div>
        {canRefresh && (
          <button type="button" class="button" onClick={() => move('refresh', { stop })}>
            <Icon name="refresh" /> Refresh
          </button>
        )}
      </div>
      <Tabs current={tab} onChoose={setTab} />
      <div id="view" class="stack" role="tabpanel" aria-labelledby={`tab-${tab}`}>
        {tab === 'Overview' && <Overview resource={resource} />}
        {tab === 'Raw' && <Raw stop={stop} />}
        {tab === 'Map' && <ApiMap stop={stop} onVisit={() => setTab('Overview')} />}
      </div>
    </>
  );
}
