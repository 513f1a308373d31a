import { useState } from 'preact/hooks';
import type { FieldView } from '../../protocol.js';
import type { Typed } from './draft.js';

const FEW_CHOICES = 4;

/** What ties an input to its label, its hint and its faults. */
export interface Ties {
  id: string;
  'aria-label'?: string;
  'aria-describedby': string;
  'aria-invalid': boolean;
  'aria-required'?: boolean;
}

interface ControlProps {
  field: FieldView;
  ties: Ties;
  text: string;
  onChange(text: string): void;
}

export interface FieldProps {
  field: FieldView;
  ties: Ties;
  typed: Typed;
  onChange(typed: Typed): void;
}

/** The field's choices, and with them a value that it holds but no longer offers. */
function choicesWith({ choices = [] }: FieldView, texts: string[]): NonNullable<FieldView['choices']> {
  const others = texts.filter((text) => text !== '' && !choices.some((choice) => choice.text === text));
  return [...choices, ...others.map((text) => ({ text, label: text }))];
}

function Select({ field, ties, text, onChange }: ControlProps) {
  const [isTyping, setTyping] = useState(false);
  return (
    <>
      {isTyping && <input {...ties} value={text} onInput={({ currentTarget }) => onChange(currentTarget.value)} />}
      {!isTyping && (
        <select
          {...ties}
          value={text}
          disabled={field.readOnly}
          onChange={({ currentTarget }) => onChange(currentTarget.value)}
        >
          <option value="">{field.required ? 'Choose…' : 'None'}</option>
          {choicesWith(field, [text]).map((choice) => (
            <option key={choice.text} value={choice.text}>
              {choice.label}
            </option>
          ))}
        </select>
      )}
      {field.isOpen && !field.readOnly && (
        <button type="button" class="button quiet" onClick={() => setTyping(!isTyping)}>
          {isTyping ? 'List' : 'Other…'}
          <span class="hidden"> for {field.label}</span>
        </button>
      )}
    </>
  );
}

/** The input for one value. */
export function Control(props: ControlProps) {
  const { field, ties, text, onChange } = props;
  const { control, readOnly, placeholder, min, max, step } = field;
  const shared = {
    ...ties,
    readOnly,
    placeholder,
    value: text,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => onChange(currentTarget.value),
  };
  if (control === 'choice') return <Select {...props} />;
  if (control === 'textarea' || control === 'json') {
    const rows = Math.min(Math.max(text.split('\n').length, 3), 12);
    return <textarea {...shared} class={control} rows={rows} spellcheck={control === 'textarea'} />;
  }
  if (control === 'checkbox')
    return (
      <input
        {...ties}
        type="checkbox"
        disabled={readOnly}
        checked={text === 'true'}
        onChange={({ currentTarget }) => onChange(String(currentTarget.checked))}
      />
    );
  const hasReadout = control === 'range' || control === 'color';
  return (
    <>
      <input
        {...shared}
        type={control as 'text'}
        min={min}
        max={max}
        step={step ?? (control === 'number' ? 'any' : undefined)}
        value={text || (control === 'color' ? '#000000' : '')}
        autocomplete={control === 'password' ? 'new-password' : 'off'}
      />
      {hasReadout && <span class="readout">{text || 'not set'}</span>}
    </>
  );
}

/** A few choices are all shown. So are those of a field that takes several, unless the server may have more. */
export function isChoiceGroup({ control, isList, isOpen, required, choices = [] }: FieldView): boolean {
  // A radio button cannot be unticked, so an optional field gets a menu with "None".
  return control === 'choice' && !isOpen && (isList || (required && choices.length <= FEW_CHOICES));
}

export function ChoiceGroup({ field, ties: { id, ...ties }, typed: { texts }, onChange }: FieldProps) {
  const toggled = (text: string): string[] =>
    texts.includes(text) ? texts.filter((one) => one !== text) : [...texts, text];
  return (
    <div class="options">
      {choicesWith(field, field.texts).map(({ text, label }) => (
        <label key={text}>
          <input
            aria-describedby={ties['aria-describedby']}
            type={field.isList ? 'checkbox' : 'radio'}
            name={id}
            disabled={field.readOnly}
            checked={texts.includes(text)}
            onChange={() => onChange({ texts: field.isList ? toggled(text) : [text] })}
          />
          {label}
        </label>
      ))}
    </div>
  );
}

export function FileControl({ field, ties, typed: { files = [] }, onChange }: FieldProps) {
  // A file input cannot be given a value, but it can be given the files of a draft.
  const restore = (input: HTMLInputElement | null): void => {
    if (!input || input.files?.length || files.length === 0) return;
    const transfer = new DataTransfer();
    for (const file of files) transfer.items.add(file);
    input.files = transfer.files;
  };
  return (
    <input
      {...ties}
      ref={restore}
      type="file"
      multiple={field.isList}
      onChange={({ currentTarget }) => onChange({ texts: [], files: [...(currentTarget.files ?? [])] })}
    />
  );
}
