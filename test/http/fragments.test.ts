import express from 'express';
import {
  type ActionContext,
  Controller,
  createForms,
  Delete,
  Get,
  json,
  Post,
  Put,
  Required,
  Upload,
  view,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { dom } from '../support/html.js';
import { editApp, fillIn, post, send } from '../support/http.js';

class Note {
  @Required() title = '';
}

test.each([
  [{}, true],
  [{ 'HX-Request': 'true' }, false],
  [{ 'HX-Request': 'true', 'HX-Boosted': 'true' }, true],
  [{ 'HX-Request': 'true', 'HX-History-Restore-Request': 'true' }, true],
  [{ 'Turbo-Frame': 'note' }, false],
])('with %j, the layout is there: %s', async (headers, hasLayout) => {
  const response = await editApp(() => new Note(), { fragments: true })
    .agent.get('/edit')
    .set(headers);
  expect([response.text.includes('<html'), response.headers.vary]).toEqual([
    hasLayout,
    expect.stringContaining('HX-Request'),
  ]);
  expect(
    (
      await editApp(() => new Note())
        .agent.get('/edit')
        .set(headers)
    ).text,
  ).toContain('<html');
});

test('a fragment has ids of its own, and a frame its id as text', async () => {
  const { agent } = editApp(() => new Note(), { fragments: true });
  const [one, two] = await Promise.all(
    [0, 1].map(async () => dom((await agent.get('/edit').set('Turbo-Frame', 'a"><b>')).text)),
  );
  expect([one!.attributes('turbo-frame', 'id'), one!.attributes('label', 'for')]).toEqual([
    ['a"><b>'],
    one!.attributes('[name=title]', 'id'),
  ]);
  expect(one!.attributes('[id]', 'id').filter((id) => two!.attributes('form [id]', 'id').includes(id))).toEqual([]);
});

test('beginForm reaches PUT and DELETE routes, with files too, and a failed PUT shows its page again', async () => {
  class Scan extends Note {
    @Upload() file: File | null = null;
  }
  const views = folderWith({
    'edit.eta': '<%= html.beginForm({ method: data.method }) %><%= html.editorForModel() %><%= html.endForm() %>',
  });
  @Controller('/note')
  class NoteController {
    @Get() show({ query }: ActionContext) {
      return view('edit', query.files ? new Scan() : new Note(), { method: query.method }, { layout: false });
    }
    @Post() add() {
      return json('posted');
    }
    @Put() async replace({ bind }: ActionContext) {
      const form = await bind(Scan);
      return form.isValid ? json([form.model.title, form.model.file?.name]) : form;
    }
    @Delete() remove({ request }: ActionContext) {
      return json(request.method);
    }
  }
  const agent = supertest.agent(express().use(createForms({ views }).router(new NoteController())));
  const bodies = await Promise.all(
    ['post', 'put', 'delete'].map(
      async (method) => (await fillIn(supertest.agent(agent.app), `/note?method=${method}`, { title: 'A' })).body,
    ),
  );
  expect(bodies).toEqual(['posted', ['A', null], 'DELETE']);
  const failed = await fillIn(agent, '/note?method=put');
  expect([failed.status, dom(failed.text).value('_method'), failed.text.includes('<html')]).toEqual([
    422,
    'PUT',
    false,
  ]);
  const page = await agent.get('/note?method=put&files=1');
  expect(
    (
      await send(
        agent,
        dom(page.text).attributes('form', 'action')[0],
        submit(page.text, { title: 'A', file: new File(['x'], 'a.txt') }),
      )
    ).body,
  ).toEqual(['A', 'a.txt']);
  expect((await post(agent, '/note', '_method=DELETE')).status).toBe(403);
});
