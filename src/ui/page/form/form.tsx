import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import type { ActionView, FailureView, FieldView, FormView, StopId, Submission } from '../../protocol.js';
import { Failure, Warnings } from '../alerts.js';
import { failureOf, useCall } from '../calls.js';
import { IconButton } from '../icon.js';
import { useNavigation } from '../navigation.js';
import { Card, Loading, Scroller } from '../parts.js';
import { entriesOf, keyOf, useDraft } from './draft.js';
import { Field } from './field.js';
import { type Review, useSending } from './sending.js';

/** A fault may name a member of its field, as in `tags[1]`, or the field inside an envelope. */
function fieldAtFault(fields: FieldView[], path: string): FieldView | undefined {
  const isAround = ({ name }: FieldView): boolean =>
    path.startsWith(`${name}.`) || path.startsWith(`${name}[`) || path.endsWith(`.${name}`);
  return fields.find(({ name }) => name === path) ?? fields.find(isAround);
}

/** A browser gives an empty value for a half-typed number or date, which would be left out without a word. */
function unreadableIn(form: HTMLElement): FailureView['faults'] {
  const inputs = [...form.querySelectorAll('input')].filter(({ validity }) => validity.badInput);
  return inputs.map((input) => ({
    field: input.closest<HTMLElement>('.field')?.dataset.name ?? '',
    message: `is not a complete ${input.type === 'number' ? 'number' : 'date or time'}`,
  }));
}

function RequestPreview({ review: { preview, earlierLines } }: { review: Review }) {
  const isNew = (line: string): boolean => earlierLines !== undefined && !earlierLines.includes(line);
  return (
    <div class="preview">
      <h3>
        This request will be sent{preview.lines.some(isNew) && <span class="chip change">changed by the server</span>}
      </h3>
      <Scroller class="code" label="The request">
        {preview.lines.map((line, i) => (
          <span key={i} class={isNew(line) ? 'line new' : 'line'}>
            {line || <br />}
          </span>
        ))}
      </Scroller>
      <Warnings warnings={preview.warnings} />
    </div>
  );
}

interface FormProps {
  stop: StopId;
  action: ActionView;
  onClose(): void;
}

function Fields({ stop, action, view, onClose }: FormProps & { view: FormView }) {
  const { fields } = view;
  const { screen, arrive, move } = useNavigation();
  const { draft, change, discard } = useDraft(`${screen?.address} ${keyOf(action)}`);
  const sending = useSending((next) => {
    if (!action.isSafe) discard();
    onClose();
    arrive(next);
  });
  const { review, failure, busy } = sending;
  const form = useRef<HTMLFormElement>(null);
  /** The user has asked for the next step, and so the focus should move to its outcome. */
  const isAwaited = useRef(false);
  const isRefused = !action.isSafe && screen?.about.isReadOnly;

  async function submissionOf(force?: boolean): Promise<Submission> {
    return { stop, form: action.form, entries: await entriesOf(fields, draft), more: draft.more, force };
  }

  function proceed(force?: boolean): void {
    isAwaited.current = true;
    const faults = unreadableIn(form.current as HTMLElement);
    if (faults.length > 0) sending.refuse(failureOf('The form is not ready to send', '', faults));
    else if (action.isSafe) sending.send(submissionOf(force));
    else if (review && !isRefused) sending.send(review.submission);
    else sending.check(submissionOf(force));
  }

  // A form with no fields has nothing to wait for. A reviewed or conflicting one is shown anew with its resource.
  useEffect(() => {
    const isWanted = review || failure?.remedy === 'refresh' || (fields.length === 0 && !action.isSafe && !view.isEdit);
    if (isWanted) sending.check(submissionOf(review?.submission.force), review?.preview.lines);
  }, [view]);
  useLayoutEffect(() => form.current?.querySelector<HTMLElement>('.field :is(input, select, textarea)')?.focus(), []);
  useLayoutEffect(() => {
    if (!isAwaited.current || busy) return;
    isAwaited.current = false;
    const outcomes = ['.invalid :is(input, select, textarea)', '.outcome', '.preview .code'];
    outcomes
      .map((selector) => form.current?.querySelector<HTMLElement>(selector))
      .find(Boolean)
      ?.focus();
    if (review) form.current?.querySelector('.submit')?.scrollIntoView({ block: 'nearest' });
  }, [review, failure, busy]);

  const faultsOf = (field: FieldView | undefined): FailureView['faults'] =>
    failure?.faults.filter((fault) => fieldAtFault(fields, fault.field) === field) ?? [];
  const isBeside = failure && failure.faults.length > 0 && faultsOf(undefined).length === 0;
  const label = action.isSafe ? 'Submit' : review ? `Send ${review.preview.method}` : 'Review request';
  const hasTwoColumns = !action.isSafe && fields.length > 0;
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    if (!busy && !(review && isRefused)) proceed();
  };

  return (
    <form class={hasTwoColumns ? 'form two-columns' : 'form'} ref={form} noValidate onSubmit={onSubmit}>
      <fieldset class="stack" disabled={busy === 'sending'}>
        {fields.map((field) => (
          <Field
            key={field.name}
            field={field}
            typed={draft.fields.get(field.name) ?? field}
            faults={faultsOf(field).map(({ message }) => message)}
            onChange={(typed) => {
              change({ ...draft, fields: new Map(draft.fields).set(field.name, typed) });
              sending.withdraw((path) => fieldAtFault(fields, path) === field);
            }}
          />
        ))}
        {!action.isSafe && action.method !== 'DELETE' && (
          <details class="more" open={view.listsNoFields || undefined}>
            <summary>
              {view.listsNoFields ? 'The server lists no fields. Give the values as JSON' : 'More values, as JSON'}
            </summary>
            <textarea
              class="json"
              rows={3}
              aria-label="More values, as JSON"
              placeholder={'{ "name": "value" }'}
              spellcheck={false}
              value={draft.more}
              onInput={({ currentTarget }) => {
                change({ ...draft, more: currentTarget.value });
                sending.withdraw((path) => !fieldAtFault(fields, path));
              }}
            />
          </details>
        )}
      </fieldset>
      <div class="stack sending">
        {hasTwoColumns && !review && !failure && (
          <p class="placeholder">You will see the request here before it is sent.</p>
        )}
        {failure && (
          <div class="outcome" tabIndex={-1}>
            <Failure
              failure={isBeside ? { ...failure, message: 'See the marked fields. What you typed is kept.' } : failure}
            >
              {failure.remedy === 'force' && (
                <button type="button" class="button small" onClick={() => proceed(true)}>
                  Go on without the form's checks
                </button>
              )}
              {failure.remedy === 'refresh' && (
                <button type="button" class="button small" onClick={() => move('refresh', { stop })}>
                  Read it again, and keep my changes
                </button>
              )}
            </Failure>
          </div>
        )}
        {review && <RequestPreview review={review} />}
        <div class="buttons submit">
          <button
            type="submit"
            class={`button ${review?.preview.method === 'DELETE' ? 'danger' : 'primary'}`}
            aria-disabled={busy === 'sending' || Boolean(review && isRefused)}
            // The second half of a double click on "Review request" must not send it.
            onClick={(event) => event.detail > 1 && event.preventDefault()}
          >
            {busy === 'sending' && <span class="spinner" />}
            {label}
          </button>
          <button
            type="button"
            class="button quiet"
            onClick={() => {
              discard();
              onClose();
            }}
          >
            Cancel
          </button>
          {isRefused ? (
            <span class="hint">Read-only: the request can be seen, but not sent.</span>
          ) : (
            view.isEdit && <span class="hint">What you leave alone keeps its value.</span>
          )}
        </div>
      </div>
    </form>
  );
}

export function Form(props: FormProps) {
  const { stop, action, onClose } = props;
  const loaded = useCall('form', { stop, form: action.form });
  const tools = <IconButton name="close" label="Close the form" onClick={onClose} />;
  return (
    <Card
      class="open-form"
      title={action.title || action.name}
      remark={[action.title && action.name, loaded?.result?.target].filter(Boolean).join(' · ')}
      tools={tools}
    >
      {!loaded && <Loading label="Loading the form" />}
      {loaded?.failure && <Failure failure={loaded.failure} />}
      {/* Until the new form has come, entries still belong to the fields of the stop that gave the old one. */}
      {loaded?.result && (
        <Fields
          {...props}
          stop={loaded.request.stop}
          action={{ ...action, form: loaded.request.form }}
          view={loaded.result}
        />
      )}
    </Card>
  );
}
