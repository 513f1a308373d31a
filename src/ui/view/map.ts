import type { ClientOptions } from '../../index.js';
import { type ApiMap, mapApi } from '../../survey/index.js';
import type { MapView } from '../protocol.js';
import { BUDGET_NOTICE, layOutGraph, totalsOf } from '../survey.js';
import { kindAt } from '../walk/kinds.js';
import type { Stop } from '../walk/stop.js';

// A person waits for this crawl, so it reads fewer pages than `relway map` does.
const PAGE_BUDGET = 200;

export function crawl({ url, options }: { url: string; options: ClientOptions }, signal: AbortSignal): Promise<ApiMap> {
  const { cache: _, ...uncached } = options;
  return mapApi(url, { ...uncached, budget: PAGE_BUDGET, signal });
}

export function mapView(map: ApiMap, stop: Stop | undefined): MapView {
  const problems = map.problems.map(({ kind, message }) => `${kind}: ${message}`);
  return {
    ...layOutGraph(map),
    here: stop && kindAt(map, stop)?.name,
    summary: totalsOf(map),
    problems: map.endedAtBudget ? [BUDGET_NOTICE, ...problems] : problems,
  };
}
