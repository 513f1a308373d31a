import type { ClientOptions } from 'relway';
import { read } from '../support/client.js';
import { halForms, siren } from '../support/server.js';

export const JSON_TYPE = 'application/json';
export const URLENCODED = 'application/x-www-form-urlencoded';
export const MULTIPART = 'multipart/form-data';

/** A Siren document whose action `a` posts to `/a`. */
export const sirenForm = (fields: object[], action: object = {}) =>
  siren({ actions: [{ name: 'a', method: 'POST', href: '/a', fields, ...action }] });

export const sirenAction = async (fields: object[], action?: object, options?: ClientOptions) =>
  (await read(sirenForm(fields, action), options)).action('a');

export const halFormsAction = async (properties: object[]) =>
  (await read(halForms({ _templates: { default: { method: 'POST', properties } } }))).action('default');
