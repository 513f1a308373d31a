import { useRef, useState } from 'preact/hooks';
import type { LinkView } from '../../protocol.js';
import { Failure } from '../alerts.js';
import { Icon } from '../icon.js';
import { RouteLink, useNavigation } from '../navigation.js';
import { Card, ExternalLink } from '../parts.js';
import { type BlockProps, useRows } from './rows.js';

interface LinkProps {
  link: LinkView;
  address: string | undefined;
  onFollow(values: [string, string][]): void;
}

function Link({ link: { rel, href, description, docs, deprecation, variables }, address, onFollow }: LinkProps) {
  const form = useRef<HTMLFormElement>(null);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    const texts = [...(event.currentTarget as HTMLFormElement).querySelectorAll('input')].map(({ value }) => value);
    onFollow(
      variables.map(({ name }, i): [string, string] => [name, texts[i] ?? '']).filter(([, text]) => text !== ''),
    );
  };
  const open = (): void => (form.current ? form.current.requestSubmit() : onFollow([]));
  return (
    <li>
      <div class="rel">
        {address === undefined ? (
          rel
        ) : (
          <RouteLink address={address} onOpen={open}>
            {rel}
          </RouteLink>
        )}
      </div>
      <div class="target">
        {description && <span>{description}</span>}
        <span class="href">{href}</span>
        {address === undefined && <span class="chip">not an http link</span>}
        {deprecation && (
          <span class="chip warn">
            {deprecation.url ? <ExternalLink href={deprecation.url}>deprecated</ExternalLink> : 'deprecated'}
          </span>
        )}
        {docs && (
          <ExternalLink href={docs}>
            docs<span class="hidden"> of {rel}</span>
          </ExternalLink>
        )}
        {address !== undefined && variables.length > 0 && (
          <form class="variables" ref={form} aria-label={`Variables of ${rel}`} onSubmit={onSubmit}>
            {variables.map(({ name, required }) => (
              <label key={name}>
                <span>{name}</span>
                <input required={required} autocomplete="off" placeholder={required ? 'required' : ''} />
              </label>
            ))}
            <button type="submit" class="button small">
              Follow <Icon name="arrow" />
            </button>
          </form>
        )}
      </div>
    </li>
  );
}

export function Links(props: BlockProps) {
  const { stop, block, number } = props;
  const { move } = useNavigation();
  const [end, setEnd] = useState(block.rows.length);
  const { rows, count, failure } = useRows(props, { start: 0, end, filter: '' });
  return (
    <Card title={block.title} remark={count.toLocaleString('en')}>
      <ul class="links">
        {rows.map(
          (row) =>
            row?.link && (
              <Link
                key={row.index}
                link={row.link}
                address={row.address}
                onFollow={(values) => move('follow', { stop, block: number, index: row.index, values })}
              />
            ),
        )}
      </ul>
      {rows.length < count && (
        <p class="footnote">
          <button type="button" class="button quiet small" onClick={() => setEnd(rows.length + 1)}>
            Show more ({(count - rows.length).toLocaleString('en')} left)
          </button>
        </p>
      )}
      {failure && <Failure failure={failure} />}
    </Card>
  );
}
