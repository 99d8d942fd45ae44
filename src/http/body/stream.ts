import type { IncomingMessage } from 'node:http';
import { assertWithin, type Limits, RequestError } from '../../binding/input/limits.js';

export interface Consumer {
  data(chunk: Buffer): void;
  end(): void;
}

/**
 * Feeds a request's body to a consumer, within a limit. After a failure the rest is read and dropped:
 * closing the connection would cost a client that is still sending its answer.
 */
export function consume<Result>(
  request: IncomingMessage,
  limit: 'fieldBytes' | 'requestBytes',
  limits: Limits,
  start: (finish: (result: Result) => void, fail: (error: unknown) => void) => Consumer,
): Promise<Result> {
  return new Promise<Result>((resolve, reject) => {
    const encoding = request.headers['content-encoding'] ?? 'identity';
    if (encoding !== 'identity')
      throw new RequestError(415, `The body is compressed with ${encoding}. Send it uncompressed.`);
    assertWithin(limit, Number(request.headers['content-length'] ?? 0), limits);
    let size = 0;
    const fail = (error: unknown): void => {
      request.off('data', onData).off('end', onEnd).off('close', onClose).resume();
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
    const consumer = start(resolve, fail);
    const onData = guarded((chunk: Buffer) => {
      size += chunk.length;
      assertWithin(limit, size, limits);
      consumer.data(chunk);
    });
    const onEnd = guarded<void>(() => consumer.end());
    const onClose = (): void => {
      if (!request.readableEnded) fail(new RequestError(400, 'The client hung up before it had sent the whole body.'));
    };
    request.on('data', onData).on('end', onEnd).on('close', onClose);
    if (request.destroyed) onClose();
  });
}

export function readBytes(request: IncomingMessage, limits: Limits): Promise<Buffer> {
  const chunks: Buffer[] = [];
  return consume(
    request,
    limits.fieldBytes <= limits.requestBytes ? 'fieldBytes' : 'requestBytes',
    limits,
    (finish) => ({
      data: (chunk) => chunks.push(chunk),
      end: () => finish(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)),
    }),
  );
}
