// Compiled, never run.
import {
  type ActionContext,
  Controller,
  createForms,
  defineModel,
  Field,
  type FieldMetadata,
  type Form,
  Get,
  metadataOf,
  pathOf,
  Required,
  type SafeHtml,
  ShowIf,
} from 'express-editorfor';
import { hasDecorator } from 'express-editorfor/testing';
import { expectTypeOf } from 'vitest';

class Line {
  @Field() qty = 1;
}

class Order {
  @Required() name = '';
  @Field(() => Order) previous?: Order;
  @Field([() => Line]) lines: Line[] = [];
  @ShowIf<Order>((order) => order.lines.length > 0) note = '';
  prices: Record<string, number> = {};

  total() {
    return 0;
  }
}

@Controller('/orders')
class OrdersController {
  @Get('/:id') async show({ params, bind }: ActionContext<'id'>) {
    expectTypeOf(params.id).toBeString();
    // @ts-expect-error
    params.other;
    expectTypeOf(await bind(undefined as Order | undefined)).toEqualTypeOf<Form<Order>>();
  }
}

const forms = createForms();
const form = await forms.bind(Order, '', { only: ['name', (m) => m.lines] });
expectTypeOf(form).toEqualTypeOf<Form<Order>>();
expectTypeOf((await forms.bind(new Order(), {})).model).toEqualTypeOf<Order>();
form.addError('', 'x');
form.addError('lines[0].qty', 'x');
// @ts-expect-error
form.addError('lines[0].qtty', 'x');
// @ts-expect-error
forms.bind(Order, '', { only: ['nme'] });

for (const html of [await forms.html(form), await forms.html(new Order()), await forms.html(Order)]) {
  expectTypeOf(html.editorFor((m) => m.previous?.name)).toEqualTypeOf<SafeHtml>();
  expectTypeOf(html.nameFor('previous.lines[2].qty')).toBeString();
  html.editorFor('prices[eur]');
  // @ts-expect-error
  html.editorFor((m) => m.nme);
  // @ts-expect-error
  html.editorFor('lines.qty');
  // @ts-expect-error
  html.editorFor('total');
  // @ts-expect-error
  html.message('sav');
}

expectTypeOf(metadataOf(Order, 'name')).toEqualTypeOf<FieldMetadata>();
expectTypeOf(defineModel(Line, { qty: [Required()] })).toEqualTypeOf<typeof Line>();
expectTypeOf(pathOf<Order>((m) => m.name)).toBeString();
forms.urlFor(OrdersController, 'show', { id: 1 });
hasDecorator(OrdersController, (c) => c.show, Get);
// @ts-expect-error
defineModel(Line, { qtty: [Required()] });
// @ts-expect-error
forms.urlFor(OrdersController, 'shwo');
// @ts-expect-error
hasDecorator(OrdersController, 'shwo', Get);
// @ts-expect-error
createForms({ timezone: 'UTC' });
