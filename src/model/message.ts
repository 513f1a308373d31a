/** A `Uint8Array` that `fetch` takes as a body, spelled so that every TypeScript version reads it. */
export type Bytes = ReturnType<Uint8Array['slice']>;

/** A request as it goes on the wire. */
export interface HttpRequest {
  method: string;
  url: string;
  /** Names are in lower case. */
  headers: Record<string, string>;
  body?: string | Bytes | Blob | undefined;
  /** In place of `body`, for an upload that can be read only once. */
  stream?: ReadableStream<Uint8Array> | undefined;
}

/** A response with its whole body, decompressed. */
export interface HttpResponse {
  status: number;
  /** Names are in lower case; repeated headers are joined with commas. */
  headers: Record<string, string>;
  body: Uint8Array;
  /** For `route.stream()`: the body as it arrives, in which case `body` is empty. */
  stream?: ReadableStream<Uint8Array> | undefined;
  /** Each `Set-Cookie` header by itself, as they cannot be told apart once joined. */
  setCookies?: readonly string[] | undefined;
}
