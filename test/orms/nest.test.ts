import { Controller, Get, Module, Post, Req, Res } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { createForms, Field, Required } from 'express-editorfor';
import supertest from 'supertest';
import { expect, onTestFinished, test } from 'vitest';
import { fillIn, post } from '../support/http.js';

test('under NestJS a valid form binds, an invalid one is 422, and one with no token 403', async () => {
  class Line {
    @Field() qty = 1;
  }
  class Order {
    @Required() name = '';
    @Field([() => Line]) lines = [new Line()];
  }
  const forms = createForms();
  @Controller('order')
  class OrderController {
    @Get() show(@Res() response: any) {
      return forms.render(response, 'Pages/Form', new Order());
    }
    @Post() async save(@Req() request: any, @Res() response: any) {
      const form = await forms.bind(Order, request);
      return form.isValid ? response.json(form.model) : forms.render(response, 'Pages/Form', form);
    }
  }
  @Module({ controllers: [OrderController] })
  class Shop {}
  const app = await (await NestFactory.create(Shop, { logger: false })).use(forms.router()).init();
  onTestFinished(() => app.close());
  const agent = supertest.agent(app.getHttpServer());
  expect((await fillIn(agent, '/order', { name: 'a', 'lines[0].qty': 2 })).body).toEqual({
    name: 'a',
    lines: [{ qty: 2 }],
  });
  expect([(await fillIn(agent, '/order')).status, (await post(agent, '/order', 'name=a')).status]).toEqual([422, 403]);
});
