import { useState } from 'preact/hooks';
import type { ResourceView, StopId } from '../../protocol.js';
import { Failure } from '../alerts.js';
import { useCall } from '../calls.js';
import { Code, CopyButton } from '../code.js';
import { Icon } from '../icon.js';
import { Card, Empty, Headers, Loading } from '../parts.js';

const bodyUrl = (stop: StopId): string => `body?${new URLSearchParams({ stop })}`;

function Download({ stop, class: variant }: { stop: StopId; class: string }) {
  return (
    <a class={`button ${variant}`} href={bodyUrl(stop)} download>
      <Icon name="download" /> Download
    </a>
  );
}

function Text({ stop }: { stop: StopId }) {
  const raw = useCall('raw', { stop });
  if (!raw) return <Loading label="Loading the body" />;
  if (raw.failure) return <Failure failure={raw.failure} />;
  return (
    <>
      <Code text={raw.result.text ?? ''} label="The body as text" isPlain />
      {raw.result.isCut && <p class="footnote">This is its start. Download has all of it.</p>}
    </>
  );
}

/** A body that is not data: an image, text, or something to download. */
export function Content({ stop, content }: { stop: StopId; content: NonNullable<ResourceView['content']> }) {
  const [isBroken, setBroken] = useState(false);
  const { kind, description } = content;
  if (kind === 'binary' || isBroken) {
    return (
      <Empty title={isBroken ? 'An image that cannot be drawn' : 'A binary body'}>
        <p>{description}</p>
        <Download stop={stop} class="primary" />
      </Empty>
    );
  }
  return (
    <Card
      title={kind === 'image' ? 'Image' : 'Text'}
      remark={description}
      tools={<Download stop={stop} class="quiet small" />}
    >
      {kind === 'text' && <Text stop={stop} />}
      {kind === 'image' && (
        <div class="picture">
          <img src={bodyUrl(stop)} alt="The resource's body" onError={() => setBroken(true)} />
        </div>
      )}
    </Card>
  );
}

export function Raw({ stop }: { stop: StopId }) {
  const raw = useCall('raw', { stop });
  if (!raw) return <Loading label="Loading the response" />;
  if (raw.failure) return <Failure failure={raw.failure} />;
  const { headers, text, isCut } = raw.result;
  const tools = [
    <Download key="download" stop={stop} class="quiet small" />,
    !isCut && <CopyButton key="copy" text={text} subject="the body" />,
  ];
  return (
    <>
      <Card title="Headers">
        {headers.length === 0 && <p class="waiting">An embedded copy has no headers of its own.</p>}
        <Headers headers={headers} />
      </Card>
      <Card title="Body" tools={tools}>
        {text ? (
          <Code text={text} label="The body" />
        ) : (
          <p class="waiting">{text === '' ? 'It is empty.' : 'It is binary.'}</p>
        )}
        {isCut && <p class="footnote">This is its start. Download has all of it.</p>}
      </Card>
    </>
  );
}
