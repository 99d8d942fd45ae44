import express from 'express';
import {
  type ActionContext,
  AutoComplete,
  Controller,
  createForms,
  DataType,
  Delete,
  defineFilter,
  Field,
  Get,
  json,
  Key,
  notFound,
  Patch,
  Post,
  Put,
  Required,
  redirect,
  Use,
  view,
} from 'express-editorfor';
import { body } from 'express-validator';
import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { dom, make, single } from '../support/html.js';
import { editApp, fillIn, post } from '../support/http.js';

class Item {
  @Key() id = 'a/b';
  @Required() name = 'Salt';
}

@Controller('/items')
class StockItemsController {
  @Get() list() {
    return [new Item()];
  }
  @Get('/:id') show({ params }: ActionContext) {
    return params.id === 'none' ? undefined : make(Item, { name: params.id });
  }
  @Get('/new') blank() {
    return new Item();
  }
  @Post('/new') async create({ bind }: ActionContext) {
    const form = await bind(Item);
    return form.isValid ? redirect('/items', { notice: `Saved ${form.model.name}` }) : form;
  }
  @Get('/named/page') named() {
    return view('shared', new Item(), { colour: 'red' });
  }
  @Post('/named/page') saveNamed({ bind }: ActionContext) {
    return bind(Item);
  }
  @Put('/:id') @Patch('/:id') @Delete('/:id') change({ request, query }: ActionContext) {
    return query.gone ? notFound() : json({ method: request.method }, { status: 202 });
  }
  @Post('/:id') missing({ bind }: ActionContext) {
    return bind(undefined);
  }
  @Get('/plain/object') plain() {
    return { a: 1 };
  }
}

function site(files: Record<string, string> = {}, options = {}) {
  const forms = createForms({ views: folderWith(files), ...options });
  return supertest.agent(express().use(forms.router(new StockItemsController())));
}

describe('with no views', () => {
  test('a model is a form where its path takes a post, and a list is a table that links to its rows', async () => {
    const agent = site();
    const [form, table] = [dom((await agent.get('/items/new')).text), dom((await agent.get('/items')).text)];
    expect([form.value('name'), form.texts('h1, form button')]).toEqual(['Salt', ['Item', 'Save']]);
    expect([table.texts('h1, th, td'), table.attributes('td a', 'href')]).toEqual([
      ['Stock items', 'Name', 'Salt'],
      ['/items/a%2Fb'],
    ]);
  });

  test('a model is a details page elsewhere', async () => {
    @Controller()
    class ViewOnly {
      @Get() show() {
        return new Item();
      }
    }
    const page = dom((await supertest(express().use(createForms().router(new ViewOnly()))).get('/')).text);
    expect([page.texts('dd'), page.$$('form')]).toEqual([['Salt'], []]);
  });

  test('a refused form is 422, as a page or as a problem', async () => {
    const page = await fillIn(site(), '/items/new', { name: '' });
    expect([page.status, dom(page.text).texts('[data-ef-summary] a')]).toEqual([422, ['Name: Fill in this field']]);
    const problem = await site({}, { csrf: false }).post('/items/new').send({ name: '' });
    expect([problem.status, problem.type, problem.body.errors]).toEqual([
      422,
      'application/problem+json',
      { name: ['Fill in this field'] },
    ]);
  });

  test('a redirect is 303, and its notice shows once, as text', async () => {
    const agent = site();
    const response = await fillIn(agent, '/items/new', { name: '<b>ü;\r' });
    expect([response.status, response.headers.location]).toEqual([303, '/items']);
    const notices = async () => dom((await agent.get('/items')).text).texts('[role=status]');
    expect([await notices(), await notices()]).toEqual([['Saved <b>ü;'], []]);
    expect((await agent.get('/items').set('Cookie', 'ef-notice=SGk.forged')).text).not.toContain('role="status"');
  });

  test('other results and methods are as named', async () => {
    const agent = site({}, { csrf: false });
    for (const method of ['put', 'patch', 'delete'] as const) {
      expect(await agent[method]('/items/1')).toMatchObject({ status: 202, body: { method: method.toUpperCase() } });
    }
    const missing = [agent.get('/items/none'), agent.put('/items/1?gone=1'), agent.post('/items/1')];
    expect((await Promise.all(missing)).map(({ status }) => status)).toEqual([404, 404, 404]);
    expect((await agent.get('/items/plain/object')).text).toContain(
      'or json(value), or write the view stock-items/plain.eta',
    );
  });
});

describe('with views', () => {
  const form = '<%= html.beginForm() %><%= html.fieldFor("name") %></form>';
  const files = {
    'layout.eta': '<main><%= body %></main>',
    'stock-items/blank.eta': `<h1>Blank</h1>${form}`,
    'shared.eta': `<h1><%= data.colour %></h1>${form}`,
  };

  test.each([
    ['/items/new', 'Blank'],
    ['/items/named/page', 'red'],
  ])('a refused post to %s gets the view and data of its GET, inside the layout', async (url, heading) => {
    const response = await fillIn(site(files), url, { name: '' });
    expect([response.status, dom(response.text).texts('main h1, #name-message')]).toEqual([
      422,
      [heading, 'Fill in this field'],
    ]);
  });
});

test('a failed login has the password nowhere in the response', async () => {
  class Login {
    @Required() user = '';
    @Required() @DataType('Password') password = '';
  }
  const { agent } = editApp(() => new Login());
  const response = await fillIn(agent, '/edit', { password: 'hunter2' });
  expect([response.status, JSON.stringify([response.text, response.headers]).includes('hunter2')]).toEqual([
    422,
    false,
  ]);
});

describe('filters and middleware', () => {
  const log: string[] = [];
  const Logged = (name: string) =>
    defineFilter(async (_, next) => {
      log.push(`begin ${name}`);
      await next().catch((error) => {
        log.push(`roll back ${name}`);
        throw error;
      });
      log.push(`commit ${name}`);
    });
  // A copy of the context has its query too.
  const Flag = defineFilter((context, next) => ({ ...context }).query.on ? next() : notFound());

  @Controller('/')
  @Logged('class')
  class Guarded {
    @Get() @Flag @Logged('action') show({ query }: ActionContext) {
      if (query.fail) throw new Error('failed');
      return json('shown');
    }
    @Post()
    @Use(
      (request, response, next) => (request.query.deny ? response.sendStatus(401) : next()),
      body('name', 'Capitals').isUppercase(),
    )
    save({ bind }: ActionContext) {
      return bind(Item);
    }
  }
  const agent = supertest(express().use(createForms({ csrf: false }).router(new Guarded())));

  test.each([
    ['on=1', 200, 'begin class,begin action,commit action,commit class'],
    ['on=1&fail=1', 500, 'begin class,begin action,roll back action,roll back class'],
    ['', 404, 'begin class,commit class'],
  ])('wrap an action: ?%s', async (query, status, steps) => {
    log.length = 0;
    expect([(await agent.get(`/?${query}`)).status, log.join()]).toEqual([status, steps]);
  });

  test('Use sees the body, and may answer by itself', async () => {
    expect((await post(agent, '/?deny=1', 'name=A')).status).toBe(401);
    expect((await post(agent, '/', 'name=a').accept('json')).body.errors).toEqual({ name: ['Capitals'] });
  });
});

describe('a mounted router', () => {
  const Search = single('', AutoComplete({ action: () => [StockItemsController, 'list'] }));

  test('makes URLs below its path, with values as locale-free text', async () => {
    const forms = createForms({ locale: 'de' });
    express().use('/admin', forms.router(new StockItemsController()));
    expect(forms.urlFor(StockItemsController, 'show', { id: 'a/b?', n: 1.5, no: undefined })).toBe(
      '/admin/items/a%2Fb%3F?n=1.5',
    );
    expect(JSON.parse(dom((await forms.html(new Search())).editorFor('x')).$('div').dataset.efSuggest).url).toBe(
      '/admin/items',
    );
    expect(() => forms.urlFor(StockItemsController, 'show')).toThrow('needs a value for "id"');
    expect(() => forms.urlFor(StockItemsController, 'shwo' as never)).toThrow('Did you mean "show"?');
  });

  test.each([
    [{}, '/acme/admin'],
    [{ basePath: '/outside/' }, '/outside'],
  ])('serves pages whose links follow the request (%j)', async (options, base) => {
    const app = express().use(
      '/:tenant',
      express.Router().use('/admin', createForms(options).router(new StockItemsController())),
    );
    const page = dom((await supertest(app).get('/acme/admin/items')).text);
    expect([page.attributes('td a', 'href')[0], page.$('script').src.split('?')[0]]).toEqual([
      `${base}/items/a%2Fb`,
      `${base}/_forms/assets/editorfor.js`,
    ]);
  });

  test("leaves other routes' requests and bodies alone", async () => {
    const app = express().use(createForms().router(new StockItemsController()));
    app.post('/hook', express.text({ type: '*/*' }), (request, response) => response.send(request.body));
    const response = await post(supertest(app), '/hook', 'a[0].b=%E9');
    expect([response.text, response.headers['set-cookie']]).toEqual(['a[0].b=%E9', undefined]);
  });
});

test('a plain route has the same abilities', async () => {
  const forms = createForms();
  const app = express()
    .get('/', (_, response) => forms.render(response, 'Pages/Form', new Item()))
    .get('/find', async (request, response) => response.json((await forms.bind(single(0, Field()), request)).model))
    .post('/', (request, response, next) =>
      forms
        .bind(Item, request)
        .then((form) =>
          form.isValid
            ? forms.redirect(response, '/', { notice: 'Saved' })
            : forms.render(response, 'Pages/Form', form),
        )
        .catch(next),
    )
    .delete('/', forms.csrf(), (_, response) => response.sendStatus(204));
  const agent = supertest.agent(app);
  expect([
    (await fillIn(agent, '/', { name: '' })).status,
    (await fillIn(agent, '/')).status,
    (await post(agent, '/', 'name=a')).status,
  ]).toEqual([422, 303, 403]);
  const page = dom((await agent.get('/')).text);
  expect([page.texts('[role=status]'), (await agent.get('/find?x=1,000')).body]).toEqual([['Saved'], { x: 1000 }]);
  expect([
    (await agent.delete('/')).status,
    (await agent.delete('/').set('X-CSRF-Token', page.value('_csrf'))).status,
  ]).toEqual([403, 204]);
});

test('mistakes in setting up say what to write', () => {
  expect(() => createForms().router(StockItemsController)).toThrow('Write forms.router(new StockItemsController())');
  expect(() => createForms().router(new Item())).toThrow("Write @Controller('/path')");
  expect(() => createForms().router(new StockItemsController(), new StockItemsController())).toThrow(
    'both take GET /items',
  );
  expect(() => createForms({ timezone: 'UTC' } as never)).toThrow('Did you mean "timeZone"?');
  expect(() => createForms({ timeZone: 'Mars' })).toThrow('is not a time zone');
  expect(() => createForms({ lookups: { a: [] as never } })).toThrow('write listLookup(items)');
});
