import type { ComponentChildren } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Crumb, Row } from '../../protocol.js';
import { Failure } from '../alerts.js';
import { RouteLink, useNavigation } from '../navigation.js';
import { Card, Scroller } from '../parts.js';
import { type BlockProps, useRows } from './rows.js';

/** In pixels, as in the style sheet. A fixed height is what lets rows out of sight be left undrawn. */
const ROW_HEIGHT = 38;
const VISIBLE_ROWS = 13;
/** Drawn above and below the visible rows, so that Tab always finds a next one. */
const SPARE_ROWS = 8;

const isNumber = (text: string): boolean => /^-?\d+(?:\.\d+)?$/.test(text);

/** Widths come from the first rows, so that columns stay put while others scroll in. */
function measure(columns: string[], rows: Row[]): { characters: number; isNumeric: boolean }[] {
  return columns.map((name, i) => {
    const cells = rows.map(({ cells }) => cells?.[i] ?? '').filter(Boolean);
    const isNumeric = cells.length > 0 && cells.every(isNumber);
    const longest = Math.max(name.length, ...cells.map(({ length }) => length + 2));
    return { characters: Math.min(longest, 40) + 4, isNumeric };
  });
}

export function Pager({ pages }: { pages: Crumb[] }) {
  if (pages.length === 0) return null;
  return (
    <nav class="pager" aria-label="Pages">
      {['First', 'Previous', 'Next', 'Last'].map((label) => {
        const page = pages.find((one) => one.label === label);
        if (!page)
          return (
            /Previous|Next/.test(label) && (
              <button key={label} type="button" class="button small" disabled>
                {label}
              </button>
            )
          );
        return (
          <RouteLink key={label} class="button small" address={page.address}>
            {label}
          </RouteLink>
        );
      })}
    </nav>
  );
}

export function Table({ pager, ...props }: BlockProps & { pager: ComponentChildren }) {
  const { stop, block, number } = props;
  const { move } = useNavigation();
  const [top, setTop] = useState(0);
  const [filter, setFilter] = useState('');
  const scroller = useRef<HTMLDivElement>(null);
  const start = Math.max(top - SPARE_ROWS, 0);
  const { count, rows, failure } = useRows(props, { start, end: top + VISIBLE_ROWS + SPARE_ROWS, filter });
  const end = Math.min(top + VISIBLE_ROWS + SPARE_ROWS, count);

  const names = block.columns?.length ? block.columns : ['item'];
  const columns = measure(names, block.rows);
  const width = columns.reduce((sum, { characters }) => sum + characters, 0);
  // A name makes a better link than an id does.
  const linked = Math.max(
    columns.findIndex(({ isNumeric }, i) => !isNumeric && !/^(?:uu)?id$/i.test(names[i] ?? '')),
    0,
  );
  const classOf = (i: number): string | undefined => (columns[i]?.isNumeric && i > linked ? 'numeric' : undefined);

  function drawRow(position: number) {
    const { index = 0, address, cells = [] } = rows[position] ?? {};
    const open = (): void => void move('follow', { stop, block: number, index, values: [] });
    const onClick = (): unknown => getSelection()?.isCollapsed === false || open();
    return (
      <tr
        key={position}
        aria-rowindex={position + 2}
        class={address && 'openable'}
        onClick={address ? onClick : undefined}
      >
        {names.map((name, i) => (
          <td key={name} class={classOf(i)} title={cells[i]}>
            {i === linked && address ? (
              <RouteLink address={address} onOpen={open}>
                {cells[i]?.trim() || `item ${index + 1}`}
              </RouteLink>
            ) : (
              cells[i]
            )}
          </td>
        ))}
      </tr>
    );
  }

  const spacer = (rowCount: number) =>
    rowCount > 0 && <tr class="spacer" style={{ height: `${rowCount * ROW_HEIGHT}px` }} />;
  const filterInput = block.count > VISIBLE_ROWS && (
    <input
      type="search"
      class="filter"
      placeholder="Filter"
      aria-label={`Filter the ${block.title} of this page`}
      onInput={({ currentTarget }) => {
        setFilter(currentTarget.value);
        setTop(0);
        scroller.current?.scrollTo({ top: 0 });
      }}
    />
  );
  const total = block.count.toLocaleString('en');
  return (
    <Card
      title={block.title}
      remark={filter ? `${count.toLocaleString('en')} of ${total}` : total}
      tools={[filterInput, pager]}
    >
      <Scroller
        class="table"
        frame={scroller}
        label={`Table of ${block.title}`}
        onScroll={({ currentTarget }) => setTop(Math.floor(currentTarget.scrollTop / ROW_HEIGHT))}
      >
        <table aria-rowcount={count + 1} style={{ minWidth: `${width * 0.85}ch` }}>
          <thead>
            <tr aria-rowindex={1}>
              {names.map((name, i) => (
                <th
                  key={name}
                  scope="col"
                  class={classOf(i)}
                  title={name}
                  style={{ width: `${((columns[i]?.characters ?? 0) / width) * 100}%` }}
                >
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {spacer(start)}
            {Array.from({ length: Math.max(end - start, 0) }, (_, i) => drawRow(start + i))}
            {spacer(count - end)}
          </tbody>
        </table>
      </Scroller>
      {count === 0 && <p class="waiting">No item of this page matches.</p>}
      {failure && <Failure failure={failure} />}
    </Card>
  );
}
