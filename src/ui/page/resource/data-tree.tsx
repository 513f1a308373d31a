import { useState } from 'preact/hooks';
import type { DataNode, FailureView, StopId } from '../../protocol.js';
import { Failure } from '../alerts.js';
import { call } from '../calls.js';
import { Icon } from '../icon.js';
import { RouteLink } from '../navigation.js';

interface NodeProps {
  stop: StopId;
  node: DataNode;
  /** The positions that lead from the top of the data to this node. */
  path: number[];
}

const MAX_SHOWN_LENGTH = 600;

function LongText({ text }: { text: string }) {
  const [isWhole, setWhole] = useState(false);
  return (
    <span class="value">
      {isWhole ? text : `${text.slice(0, MAX_SHOWN_LENGTH)}…`}
      <button type="button" class="button quiet small" onClick={() => setWhole(!isWhole)}>
        {isWhole ? 'Show less' : `Show all ${text.length.toLocaleString('en')} characters`}
      </button>
    </span>
  );
}

function Value({ node: { kind, text, address, count } }: { node: DataNode }) {
  if (address !== undefined) return <RouteLink address={address}>{text}</RouteLink>;
  if (count === 0) return <span class="null">{kind === 'list' ? '[ ]' : '{ }'}</span>;
  if (text && text.length > MAX_SHOWN_LENGTH) return <LongText text={text} />;
  return text === '' ? <span class="null">""</span> : <span class={`value ${kind}`}>{text}</span>;
}

function useMembers({ stop, node, path }: NodeProps) {
  const [members, setMembers] = useState(node.members ?? []);
  const [failure, setFailure] = useState<FailureView>();
  async function loadMore(): Promise<void> {
    const from = members.length;
    const { result = [], failure } = await call('members', { stop, path, from });
    setFailure(failure);
    setMembers((earlier) => [...earlier.slice(0, from), ...result]);
  }
  const left = (node.count ?? 0) - members.length;
  const list = (
    <ul>
      {members.map((member, i) => (
        <Member key={i} stop={stop} node={member} path={[...path, i]} />
      ))}
      {left > 0 && members.length > 0 && (
        <li>
          <button type="button" class="button quiet small" onClick={loadMore}>
            Show more ({left.toLocaleString('en')} left)
          </button>
        </li>
      )}
      {failure && (
        <li>
          <Failure failure={failure} />
        </li>
      )}
    </ul>
  );
  return { list, load: () => members.length === 0 && loadMore() };
}

function Branch(props: NodeProps) {
  const { key, kind, count = 0, members } = props.node;
  const [isOpen, setOpen] = useState(members !== undefined);
  const { list, load } = useMembers(props);
  const toggle = (): void => {
    setOpen(!isOpen);
    load();
  };
  return (
    <li>
      <button type="button" class="branch" aria-expanded={isOpen} onClick={toggle}>
        <Icon name="chevron" />
        <span class="name">{key}</span>
        <span class="size">
          {kind === 'list' ? `[${count.toLocaleString('en')}]` : `{${count.toLocaleString('en')}}`}
        </span>
      </button>
      {isOpen && list}
    </li>
  );
}

function Member(props: NodeProps) {
  if (props.node.count) return <Branch {...props} />;
  return (
    <li class="leaf">
      <span class="name">{props.node.key}</span>
      <Value node={props.node} />
    </li>
  );
}

export function DataTree({ stop, root }: { stop: StopId; root: DataNode }) {
  const { list } = useMembers({ stop, node: root, path: [] });
  return <div class="tree">{root.count ? list : <Value node={root} />}</div>;
}
