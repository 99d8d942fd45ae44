import { createHash } from 'node:crypto';
import { addAbortSignal, Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
} from '@aws-sdk/client-s3';
import { withDeadline } from '../deadline.js';
import type { Storage } from './storage.js';
import { toTemporaryFile } from './temporary-file.js';

const ATTEMPTS = 3;

/** Given a checksum, the client sends the bytes as they are. Else it wraps them in chunks, which some servers store. */
async function checksumOf(content: Blob): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of content.stream()) hash.update(chunk);
  return hash.digest('base64');
}

/** The client cannot send a stream twice, so it does not retry an upload by itself. */
async function retrying(send: () => Promise<unknown>, signal: AbortSignal): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return void (await send());
    } catch (error) {
      const status = (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode ?? 500;
      if (attempt === ATTEMPTS || (status < 500 && status !== 429 && (error as Error).name !== 'RequestTimeout'))
        throw error;
      await setTimeout(100 * attempt, undefined, { signal });
    }
  }
}

/**
 * Keeps files in an S3 bucket, so that any of several machines can take the next post. Each call may take `timeout`
 * milliseconds, 10,000 by default, and a second more for each megabyte.
 *
 * @example createForms({ storage: s3Storage(new S3Client(), { bucket: 'shop', prefix: 'uploads/' }) })
 */
export function s3Storage(
  client: S3Client,
  { bucket: Bucket, prefix = '', timeout = 10_000 }: { bucket: string; prefix?: string; timeout?: number },
): Storage {
  const inTime = <Result>(work: (abortSignal: AbortSignal) => Promise<Result>, bytes = 0): Promise<Result> =>
    withDeadline('S3', timeout + Math.round(bytes / 1000), ({ signal }) => work(signal));
  return {
    async put(key, content) {
      const object = {
        Bucket,
        Key: prefix + key,
        ContentLength: content.size,
        ChecksumSHA256: await checksumOf(content),
      };
      const command = (): PutObjectCommand =>
        new PutObjectCommand({ ...object, Body: content.size === 0 ? '' : Readable.fromWeb(content.stream()) });
      await inTime((abortSignal) => retrying(() => client.send(command(), { abortSignal }), abortSignal), content.size);
    },
    async get(key) {
      try {
        const { Body, ContentLength } = await inTime((abortSignal) =>
          client.send(new GetObjectCommand({ Bucket, Key: prefix + key }), { abortSignal }),
        );
        return await inTime((signal) => toTemporaryFile(addAbortSignal(signal, Body as Readable)), ContentLength);
      } catch (error) {
        if ((error as Error).name === 'NoSuchKey') return undefined;
        throw error;
      }
    },
    async delete(key) {
      await inTime((abortSignal) =>
        client.send(new DeleteObjectCommand({ Bucket, Key: prefix + key }), { abortSignal }),
      );
    },
    async list() {
      const found: { key: string; size: number }[] = [];
      let ContinuationToken: string | undefined;
      do {
        const command = new ListObjectsV2Command({ Bucket, Prefix: prefix, ContinuationToken });
        const page = await inTime((abortSignal) => client.send(command, { abortSignal }));
        for (const { Key = '', Size = 0 } of page.Contents ?? [])
          found.push({ key: Key.slice(prefix.length), size: Size });
        ContinuationToken = page.NextContinuationToken;
      } while (ContinuationToken);
      return found;
    },
  };
}
