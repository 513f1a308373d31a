import { useEffect, useRef, useState } from 'preact/hooks';
import type { MapView, StopId } from '../../protocol.js';
import { Failure, Warnings } from '../alerts.js';
import { useCall } from '../calls.js';
import { Icon } from '../icon.js';
import { useNavigation } from '../navigation.js';
import { Card, Loading } from '../parts.js';

// In pixels, as the server's layout assumes them.
const LINE = 18;
const PADDING = 12;
/** A wide graph shrinks this far to fit, and then scrolls. */
const MIN_SCALE = 0.75;

function Box({ box, isHere, onChoose }: { box: MapView['boxes'][number]; isHere: boolean; onChoose: () => void }) {
  const { x, y, width, height, lines, hasProblems } = box;
  const top = y - height / 2;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    onChoose();
  };
  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no button element.
    <g
      class={`box ${isHere ? 'here' : ''} ${hasProblems ? 'troubled' : ''}`}
      role="button"
      tabindex={0}
      aria-current={isHere ? 'location' : undefined}
      onClick={onChoose}
      onKeyDown={onKeyDown}
    >
      <rect x={x - width / 2} y={top} width={width} height={height} rx="8" />
      {lines.map((line, i) => (
        <text key={i} x={x} y={top + PADDING / 2 + (i + 0.75) * LINE}>
          {line}
        </text>
      ))}
    </g>
  );
}

function Graph({
  map: { width, height, boxes, arrows, here },
  isFitted,
  onChoose,
}: {
  map: MapView;
  isFitted: boolean;
  onChoose: (kind: string) => void;
}) {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(
    () => frame.current?.querySelector('.here')?.scrollIntoView({ block: 'nearest', inline: 'center' }),
    [here],
  );
  return (
    <div class="graph" ref={frame}>
      <svg
        viewBox={`0 0 ${width} ${height}`}
        width={width}
        style={isFitted ? { maxHeight: '70vh' } : { minWidth: `${width * MIN_SCALE}px` }}
        aria-label="The kinds of resource, and the rels between them"
      >
        <defs>
          <marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
            <path d="M0 0L8 4L0 8z" />
          </marker>
        </defs>
        {arrows.map(({ path, x, y, width, label, text, isBack }) => (
          <g key={path} class={isBack ? 'arrow back' : 'arrow'}>
            <title>{label}</title>
            <path d={path} marker-end="url(#tip)" />
            <rect x={x - width / 2 - 2} y={y - LINE / 2} width={width + 4} height={LINE} rx="4" />
            <text x={x} y={y + 4}>
              {text}
            </text>
          </g>
        ))}
        {boxes.map((box) => (
          <Box key={box.kind} box={box} isHere={box.kind === here} onChoose={() => onChoose(box.kind)} />
        ))}
      </svg>
    </div>
  );
}

function Crawl({
  stop,
  isFresh,
  onVisit,
  onAgain,
}: {
  stop: StopId;
  isFresh: boolean;
  onVisit: () => void;
  onAgain: () => void;
}) {
  const { move } = useNavigation();
  const { result: map, failure } = useCall('map', { stop, isFresh }) ?? {};
  const [isFitted, setFitted] = useState(false);
  const tools = (
    <>
      <button type="button" class="button quiet small" aria-pressed={isFitted} onClick={() => setFitted(!isFitted)}>
        <Icon name="fit" /> Fit
      </button>
      <button type="button" class="button quiet small" onClick={onAgain}>
        <Icon name="refresh" /> Map again
      </button>
    </>
  );
  return (
    <>
      <Card title="Map" remark={map?.summary} tools={tools}>
        {!map && !failure && <Loading label="Mapping the API, with GET requests only" />}
        {failure && <Failure failure={failure} />}
        {map && <Graph map={map} isFitted={isFitted} onChoose={(kind) => move('visit', { kind }).then(onVisit)} />}
        {map && (
          <p class="footnote">
            {map.here === undefined ? (
              'This resource is not on the map.'
            ) : (
              <>
                You are at <strong>{map.here}</strong>.
              </>
            )}{' '}
            Each box is a kind of resource with its actions, and a click goes there. A dashed arrow leads back.
          </p>
        )}
      </Card>
      {map && <Warnings warnings={map.problems} />}
    </>
  );
}

export function ApiMap({ stop, onVisit }: { stop: StopId; onVisit: () => void }) {
  const [crawls, setCrawls] = useState(0);
  return (
    <Crawl key={crawls} stop={stop} isFresh={crawls > 0} onVisit={onVisit} onAgain={() => setCrawls(crawls + 1)} />
  );
}
