import { useEffect, useRef, useState } from 'preact/hooks';
import type { BlockView, FailureView, Row, StopId } from '../../protocol.js';
import { call } from '../calls.js';

export interface BlockProps {
  stop: StopId;
  block: BlockView;
  number: number;
}

interface Loaded {
  filter: string;
  count: number;
  /** By position among the rows that pass the filter. Those not yet loaded are holes. */
  rows: (Row | undefined)[];
}

/** The rows of a block, of which those from `start` to `end` are loaded as they are wanted. */
export function useRows(
  { stop, block, number }: BlockProps,
  { start, end, filter }: { start: number; end: number; filter: string },
): Loaded & { failure: FailureView | undefined } {
  const [loaded, setLoaded] = useState<Loaded>({ filter: '', count: block.count, rows: block.rows });
  const [failure, setFailure] = useState<FailureView>();
  const isBusy = useRef(false);

  const wanted = Array.from({ length: Math.max(Math.min(end, loaded.count) - start, 0) }, (_, i) => start + i);
  const from = filter === loaded.filter ? wanted.find((position) => !loaded.rows[position]) : 0;

  // One call at a time: its answer renders again, and so asks for whatever is wanted by then.
  useEffect(() => {
    if (from === undefined || isBusy.current || failure) return;
    isBusy.current = true;
    call('rows', { stop, block: number, from, filter }).then(({ result, failure }) => {
      isBusy.current = false;
      if (failure) return setFailure(failure);
      const rows = filter === loaded.filter ? loaded.rows.slice() : [];
      for (const [i, row] of result.rows.entries()) rows[from + i] = row;
      setLoaded({ filter, count: result.count, rows });
    });
  });
  return { ...loaded, failure };
}
