import { Readable } from 'node:stream';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  PutObjectCommand,
  paginateListObjectsV2,
  type S3Client,
} from '@aws-sdk/client-s3';
import type { Storage } from './storage.js';
import { toTemporaryFile } from './temporary-file.js';

/**
 * Keeps files in an S3 bucket, so that any of several machines can take the next post.
 *
 * @example createForms({ storage: s3Storage(new S3Client(), { bucket: 'shop', prefix: 'uploads/' }) })
 */
export function s3Storage(
  client: S3Client,
  { bucket: Bucket, prefix = '' }: { bucket: string; prefix?: string },
): Storage {
  return {
    async put(key, content) {
      const Body = content.size === 0 ? '' : Readable.fromWeb(content.stream());
      await client.send(new PutObjectCommand({ Bucket, Key: prefix + key, Body, ContentLength: content.size }));
    },
    async get(key) {
      try {
        const { Body } = await client.send(new GetObjectCommand({ Bucket, Key: prefix + key }));
        return await toTemporaryFile(Body as Readable);
      } catch (error) {
        if ((error as Error).name === 'NoSuchKey') return undefined;
        throw error;
      }
    },
    async delete(key) {
      await client.send(new DeleteObjectCommand({ Bucket, Key: prefix + key }));
    },
    async list() {
      const found: { key: string; size: number }[] = [];
      for await (const { Contents = [] } of paginateListObjectsV2({ client }, { Bucket, Prefix: prefix }))
        for (const { Key = '', Size = 0 } of Contents) found.push({ key: Key.slice(prefix.length), size: Size });
      return found;
    },
  };
}
