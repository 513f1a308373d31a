import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import type { FieldView } from '../../protocol.js';
import { Icon, IconButton } from '../icon.js';
import { ChoiceGroup, Control, type FieldProps, FileControl, isChoiceGroup } from './controls.js';
import type { Typed } from './draft.js';

function List({ field, ties, typed, onChange }: FieldProps) {
  const blank = field.control === 'checkbox' ? 'false' : '';
  const texts = typed.texts.length > 0 ? typed.texts : [''];
  const focusAt = useRef<number>(undefined);
  const change = (next: string[], focus?: number): void => {
    focusAt.current = focus;
    onChange({ texts: next });
  };
  useLayoutEffect(() => {
    if (focusAt.current !== undefined) document.getElementById(`${ties.id}-${focusAt.current}`)?.focus();
    focusAt.current = undefined;
  });
  return (
    <>
      {texts.map((text, i) => (
        <div class="control" key={i}>
          <Control
            field={field}
            ties={{ ...ties, id: `${ties.id}-${i}`, 'aria-label': `${field.label} ${i + 1}` }}
            text={text}
            onChange={(next) => change(texts.with(i, next))}
          />
          {!field.readOnly && (
            <IconButton
              name="close"
              label={`Remove ${field.label} ${i + 1}`}
              onClick={() => change(texts.toSpliced(i, 1), Math.max(i - 1, 0))}
            />
          )}
        </div>
      ))}
      {!field.readOnly && (
        <button type="button" class="button quiet small add" onClick={() => change([...texts, blank], texts.length)}>
          <Icon name="plus" /> Add<span class="hidden"> to {field.label}</span>
        </button>
      )}
    </>
  );
}

interface Props {
  field: FieldView;
  typed: Typed;
  faults: string[];
  onChange(typed: Typed): void;
}

/** One field: its label, its inputs, its rules and its faults. */
export function Field({ field, typed, faults, onChange }: Props) {
  const id = useId();
  const { name, label, control, required, isList, hint } = field;
  const ties = { id, 'aria-describedby': `${id}-notes`, 'aria-invalid': faults.length > 0, 'aria-required': required };
  const props = { field, ties, typed, onChange };
  const isGroup = isChoiceGroup(field) || (isList && control !== 'file');
  const marks = (
    <span class="marks" aria-hidden="true">
      {required && <span class="required">required</span>}
      {label.toLowerCase() !== name.toLowerCase() && <code>{name}</code>}
    </span>
  );
  const notes = (
    <div id={`${id}-notes`} class="notes">
      {faults.map((fault) => (
        <p key={fault} class="fault">
          <Icon name="alert" /> {fault}
        </p>
      ))}
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
  const shared = { class: `field ${faults.length > 0 ? 'invalid' : ''}`, 'data-name': name };
  if (isGroup) {
    return (
      <fieldset {...shared}>
        <legend class="caption">
          {label}
          {marks}
        </legend>
        {isChoiceGroup(field) ? <ChoiceGroup {...props} /> : <List {...props} />}
        {notes}
      </fieldset>
    );
  }
  return (
    <div {...shared}>
      <div class="caption">
        <label for={id}>{label}</label>
        {marks}
      </div>
      <div class="control">
        {control === 'file' ? (
          <FileControl {...props} />
        ) : (
          <Control
            field={field}
            ties={ties}
            text={typed.texts[0] ?? ''}
            onChange={(text) => onChange({ texts: [text] })}
          />
        )}
      </div>
      {notes}
    </div>
  );
}
