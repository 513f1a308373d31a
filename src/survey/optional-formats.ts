/** The formats of `relway/formats` that are JSON. While one is off, its documents are read as plain JSON. */
export const OPTIONAL_FORMATS = [
  { name: 'json-api', mediaType: 'application/vnd.api+json' },
  { name: 'collection-json', mediaType: 'application/vnd.collection+json' },
];

export const isOptionalFormat = (format: string): boolean => OPTIONAL_FORMATS.some(({ name }) => name === format);

/** How to turn a format on, from the command or from a program. */
export const howToTurnOn = (format: string): string => `--formats ${format}, or the "formats" option, turns it on`;
