import { useState } from 'preact/hooks';
import type { ActionView, Entry, FieldView } from '../../protocol.js';

/** What one field holds. */
export interface Typed {
  texts: string[];
  files?: File[];
}

/** What has been typed into one form. Fields are held by name, so that they outlast a change of the form. */
export interface Draft {
  fields: Map<string, Typed>;
  more: string;
}

/** Drafts last until their form has been sent, also when the user looks elsewhere meanwhile. They are never stored. */
const drafts = new Map<string, Draft>();

/** Tells a form from the others of its resource. An API may have an action of its own that is called `update`. */
export const keyOf = ({ form, name }: ActionView): string => (form === 'edit' ? form : `action ${name}`);

export function useDraft(key: string): { draft: Draft; change(draft: Draft): void; discard(): void } {
  const [draft, setDraft] = useState<Draft>(() => drafts.get(key) ?? { fields: new Map(), more: '' });
  return {
    draft,
    change(next) {
      drafts.set(key, next);
      setDraft(next);
    },
    discard: () => void drafts.delete(key),
  };
}

function encodeFile(file: File): Promise<Entry['files'][number]> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onerror = () => reject(new Error(`The file ${file.name} cannot be read. Choose it again.`));
    reader.onload = () => {
      const url = String(reader.result);
      resolve({ name: file.name, type: file.type, base64: file.size === 0 ? '' : url.slice(url.lastIndexOf(',') + 1) });
    };
    reader.readAsDataURL(file);
  });
}

/** Only the fields that differ from how they began. The others keep their default or current value on the server. */
export async function entriesOf(fields: FieldView[], draft: Draft): Promise<Entry[]> {
  const entries: Entry[] = [];
  const spell = (texts: string[]): string => JSON.stringify(texts.filter(Boolean));
  for (const [field, { name, texts: initial }] of fields.entries()) {
    const { texts, files = [] } = draft.fields.get(name) ?? { texts: initial };
    if (files.length > 0 || spell(texts) !== spell(initial))
      entries.push({ field, texts, files: await Promise.all(files.map(encodeFile)) });
  }
  return entries;
}
