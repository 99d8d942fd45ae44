// Runs in a process of its own, so that the load generator does not share its thread.
import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import express, { type Express, type Request } from 'express';
import {
  type ActionContext,
  type ActionResult,
  AutoComplete,
  Controller,
  createForms,
  DataType,
  Field,
  type Form,
  Get,
  listLookup,
  Post,
  redirect,
} from 'express-editorfor';
import validator from 'validator';
import { compileByHand, profileByHand } from './by-hand.js';
import { megabytes } from './measure.js';
import { uploads, withMulter } from './upload-apps.js';
import { BOOLEANS, EMAILS, type Fields, forms, INTEGERS, PROFILES, STRINGS, type Values } from './work.js';

let served = 0;
const nextProfile = (): Fields => PROFILES[served++ % PROFILES.length] as Fields;

function ours(stored: () => object, using = forms): Express {
  @Controller('/')
  class PageController {
    @Get() edit(): object {
      return stored();
    }

    @Post() async save({ bind }: ActionContext): Promise<Form<object> | ActionResult> {
      const form = await bind(stored());
      return form.isValid ? redirect('/') : form;
    }
  }
  return express().use(using.router(new PageController()));
}

function readByHand(body: Record<string, string | undefined>): { model: Values; errors: Values } {
  const model: Values = {};
  const errors: Values = {};
  const take = (name: string, value: Values[string], isRight: boolean): void => {
    model[name] = value;
    if (!isRight) errors[name] = 'Check this entry';
  };
  const text = (name: string): string => String(body[name] ?? '').trim();
  for (const name of STRINGS) take(name, text(name), text(name) !== '' && text(name).length <= 50);
  for (const name of EMAILS) take(name, text(name), text(name) === '' || validator.isEmail(text(name)));
  for (const name of INTEGERS) take(name, Number(text(name)), /^\d+$/.test(text(name)) && Number(text(name)) <= 1000);
  for (const name of BOOLEANS) take(name, /^(on|true)/.test(text(name)), true);
  return { model, errors };
}

async function byHand(): Promise<Express> {
  const page = compileByHand(`<!DOCTYPE html><html lang="en" dir="ltr"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>Profile</title>${(await forms.html({})).assets()}</head>
<body class="ef-page"><main class="ef-main"><h1>Profile</h1>
<form method="post" accept-charset="utf-8" class="ef-form"><input type="hidden" name="_csrf" value="<%= it.token %>">
<div class="ef-summary" role="alert" tabindex="-1" data-ef-summary hidden><h2 class="ef-summary-title">There is a problem</h2><ul class="ef-summary-list"></ul></div>
${profileByHand()}<div class="ef-actions"><button type="submit" class="ef-button">Save</button></div></form></main></body></html>`);
  const cookieOf = (request: Request): string | undefined =>
    /(?:^|; )csrf=([^;]+)/.exec(request.headers.cookie ?? '')?.[1];
  const tokenFor = (id: string, salt = randomUUID().slice(0, 8)): string =>
    `${salt}.${createHmac('sha256', 'benchmark').update(`${salt}.${id}`).digest('base64url')}`;
  return express()
    .get('/', (request, response) => {
      const known = cookieOf(request);
      const id = known ?? randomUUID();
      if (!known) response.cookie('csrf', id, { httpOnly: true, sameSite: 'lax' });
      response
        .set('Cache-Control', 'private, no-cache')
        .send(page({ model: nextProfile(), errors: {}, token: tokenFor(id) }));
    })
    .post('/', express.urlencoded(), (request, response) => {
      const token = String(request.body._csrf);
      const [given, right] = [Buffer.from(token), Buffer.from(tokenFor(cookieOf(request) ?? '', token.split('.')[0]))];
      if (given.length !== right.length || !timingSafeEqual(given, right)) return response.sendStatus(403);
      const { model, errors } = readByHand(request.body);
      if (Object.keys(errors).length > 0) return response.status(422).send(page({ model, errors, token }));
      return response.status(303).location('/').end();
    });
}

/** Takes its locale and zone from the query, so that a client can vary what the caches are keyed by. */
function varied(): Express {
  class Trip {
    @AutoComplete('places') place = 'Place 1';
    @Field() price = 1.5;
    @Field() day = new Date(0);
    @DataType('DateTime') at = new Date(0);
  }
  const using = createForms({
    secret: 'benchmark',
    cache: true,
    csrf: false,
    locale: ({ query }) => query.locale as string,
    timeZone: ({ query }) => query.zone as string,
    lookups: { places: listLookup(Array.from({ length: 5000 }, (_, at) => `Place ${at}`)) },
  });
  return ours(() => new Trip(), using).get('/heap', (_request, response) => response.json(megabytes()));
}

const APPS: Record<string, () => Express | Promise<Express>> = {
  ours: () => ours(nextProfile),
  byHand,
  noETag: async () => (await byHand()).disable('etag'),
  varied,
  uploads,
  multer: withMulter,
};
const app = (await APPS[process.argv[2] as string]?.()) as Express;
const server = app.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port));
process.on('disconnect', () => process.exit());
