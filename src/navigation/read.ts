/** What to read. */
export interface Read {
  url: string;
  /** The media type to ask for, in place of the client's `Accept`. */
  accept?: string | undefined;
  /** For a further page: the URL of the collection's page that the walk began at. */
  pageOf?: string | undefined;
  /** The URL holds values that only a trusted origin may get. */
  isConfidential?: boolean;
}
