// One of several machines that share a bucket.
import { S3Client } from '@aws-sdk/client-s3';
import express from 'express';
import { type ActionContext, Controller, createForms, Get, json, Post, Required, Upload } from 'express-editorfor';
import { s3Storage } from 'express-editorfor/s3';

class Report {
  @Required() title = '';
  @Upload() file: File | null = null;
}

@Controller('/')
class ReportController {
  @Get() show() {
    return new Report();
  }
  @Post() async save({ bind }: ActionContext) {
    const form = await bind(Report);
    return form.isValid ? json([form.model.file?.name, await form.model.file?.text()]) : form;
  }
}

const client = new S3Client({
  endpoint: process.env.S3_URL,
  region: 'test',
  forcePathStyle: true,
  defaultsMode: 'standard',
  credentials: { accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' },
});
const forms = createForms({
  secret: 's'.repeat(32),
  storage: s3Storage(client, { bucket: 'shop', prefix: 'uploads/' }),
});
const server = express()
  .use(forms.router(new ReportController()))
  .listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${(server.address() as any).port}/`));
