import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Request, Response } from 'express';
import { packageFile } from '../../package-files.js';
import { RequestError } from '../../rules/limits.js';

interface Asset {
  type: string;
  plain: Buffer;
  gzipped: Buffer;
  version: string;
}

const SCRIPTS = ['', '-suggest', '-rows', '-uploads', '-formats', '-leaving', '-adding'].map(
  (feature) => `editorfor${feature}.js`,
);
const STYLES = ['base.css', 'theme.css'];
const loaded = new Map<string, Asset>();

const read = (file: string): Buffer => readFileSync(packageFile(`public/${file}`));

export function assetOf(file: string): Asset | undefined {
  const isScript = SCRIPTS.includes(file);
  if ((isScript || STYLES.includes(file)) && !loaded.has(file)) {
    const plain = read(file);
    // The scripts share one version, since the first asks for the others under its own.
    const version = createHash('sha256')
      .update(isScript ? Buffer.concat(SCRIPTS.map(read)) : plain)
      .digest('hex')
      .slice(0, 12);
    loaded.set(file, {
      type: `text/${isScript ? 'javascript' : 'css'}; charset=utf-8`,
      plain,
      version,
      gzipped: gzipSync(plain, { level: 9 }),
    });
  }
  return loaded.get(file);
}

export function serveAsset(request: Request, response: Response): void {
  const asset = assetOf(String(request.params.name));
  if (!asset) throw new RequestError(404, 'There is no such asset.');
  const isGzipped = request.acceptsEncodings('gzip') === 'gzip';
  // During a deploy a page may ask an older process for a newer version. That answer must not be kept.
  const isCurrent = request.query.v === asset.version;
  response.vary('Accept-Encoding').set({
    'Content-Type': asset.type,
    'Cache-Control': isCurrent ? 'public, max-age=31536000, immutable' : 'no-cache',
    ...(isGzipped && { 'Content-Encoding': 'gzip' }),
  });
  response.send(isGzipped ? asset.gzipped : asset.plain);
}
