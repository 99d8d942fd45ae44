import type { IncomingMessage } from 'node:http';
import { Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { assertWithin, type Limits, RequestError } from '../../rules/limits.js';

export interface Consumer<Result> {
  /** A promise holds the sender back until it settles. */
  data(chunk: Buffer): unknown;
  end(): Result | Promise<Result>;
}

/** Where a body's bytes come from: the request itself, or a buffer that other middleware left. */
export interface BodySource {
  readonly stream: Readable;
  readonly encoding: string | undefined;
  readonly length: number;
}

export function sourceOf(request: IncomingMessage): BodySource {
  const { 'content-encoding': encoding, 'content-length': length = 0 } = request.headers;
  return { stream: request, encoding, length: Number(length) };
}

export function sourceFrom(bytes: Buffer, encoding: string | undefined): BodySource {
  return { stream: Readable.from([bytes]), encoding, length: bytes.length };
}

function inflaterFor(encoding = 'identity'): Transform | undefined {
  if (/^(identity)?$/i.test(encoding)) return undefined;
  if (/^((x-)?gzip|deflate)$/i.test(encoding)) return createUnzip();
  if (/^br$/i.test(encoding)) return createBrotliDecompress();
  throw new RequestError(
    415,
    `The body is compressed with ${encoding}. Send it uncompressed, or use gzip, deflate or br.`,
  );
}

/**
 * Feeds a body to a consumer, within a limit that holds both before and after it is inflated. After a failure
 * the rest is read and dropped: closing the connection would cost a client that is still sending its answer.
 */
export function consume<Result>(
  { stream, encoding, length }: BodySource,
  limit: 'fieldBytes' | 'requestBytes',
  limits: Limits,
  consumer: Consumer<Result>,
): Promise<Result> {
  return new Promise<Result>((resolve, reject) => {
    assertWithin(limit, length, limits);
    const inflater = inflaterFor(encoding);
    const output = inflater ? stream.pipe(inflater) : stream;
    let size = 0;
    const fail = (error: unknown): void => {
      output.off('data', onData).off('end', onEnd);
      if (inflater) stream.unpipe(inflater);
      inflater?.destroy();
      stream.off('close', onClose).resume();
      reject(error);
    };
    const guarded =
      <Argument>(step: (argument: Argument) => void) =>
      (argument: Argument): void => {
        try {
          step(argument);
        } catch (error) {
          fail(error);
        }
      };
    const onData = guarded((chunk: Buffer) => {
      size += chunk.length;
      assertWithin(limit, size, limits);
      const busy = consumer.data(chunk);
      if (busy instanceof Promise) {
        output.pause();
        void busy.then(() => output.resume());
      }
    });
    const onEnd = guarded<void>(() => resolve(consumer.end()));
    const onClose = (): void => {
      if (!stream.readableEnded) fail(new RequestError(400, 'The client hung up before it had sent the whole body.'));
    };
    if (inflater) {
      let sent = 0;
      stream.on(
        'data',
        guarded((chunk: Buffer) => {
          sent += chunk.length;
          if (!inflater.destroyed) assertWithin(limit, sent, limits);
        }),
      );
      inflater.on('error', () => fail(new RequestError(400, `The body is not valid ${encoding}.`)));
    }
    output.on('data', onData).on('end', onEnd);
    stream.on('close', onClose);
    if (stream.destroyed) onClose();
  });
}

export function readBytes(source: BodySource, limits: Limits): Promise<Buffer> {
  const chunks: Buffer[] = [];
  return consume(source, limits.fieldBytes <= limits.requestBytes ? 'fieldBytes' : 'requestBytes', limits, {
    data: (chunk) => chunks.push(chunk),
    end: () => (chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)),
  });
}
