import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import express, { type Express } from 'express';
import { createForms, Upload } from 'express-editorfor';
import multer from 'multer';

class Delivery {
  @Upload() file: File | null = null;
}

const measured = (): Express =>
  express().get('/memory', (_, response) =>
    response.json({ now: process.memoryUsage.rss() / 1e6, most: (process.resourceUsage().maxRSS * 1024) / 1e6 }),
  );

export function uploads(): Express {
  const forms = createForms({ secret: 'benchmark', csrf: false, limits: { fileBytes: 3e8, requestBytes: 3e8 } });
  return measured().post('/', async (request, response) =>
    response.json((await forms.bind(Delivery, request)).model.file?.size),
  );
}

export function withMulter(): Express {
  const dest = mkdtempSync(join(tmpdir(), 'multer-'));
  process.on('exit', () => rmSync(dest, { recursive: true }));
  return measured().post('/', multer({ dest }).single('file'), (request, response) =>
    response.json((request as { file?: { size: number } }).file?.size),
  );
}
