import { type ActionContext, type ActionResult, Controller, Get, notFound, Post, view } from 'express-editorfor';
import { Transactional } from '../database/transactional.js';
import { type Outcome, saveVersioned } from '../database/versions.js';
import { Order, type OrderRow } from './order.js';
import type { OrderStore } from './store.js';

@Controller('/orders')
export class OrdersController {
  constructor(private readonly store: OrderStore) {}

  @Get()
  index(): OrderRow[] {
    return this.store.list();
  }

  @Get('/new')
  blank(): ActionResult {
    return view('edit', new Order());
  }

  @Get('/:id')
  details({ params }: ActionContext<'id'>): Order | undefined {
    return this.store.get(params.id);
  }

  @Get('/:id/edit')
  edit({ params }: ActionContext<'id'>): Order | undefined {
    return this.store.get(params.id);
  }

  @Post('/new')
  @Transactional
  create(context: ActionContext): Outcome<Order> {
    return this.#save(context, new Order());
  }

  @Post('/:id/edit')
  @Transactional
  update(context: ActionContext<'id'>): Outcome<Order> {
    return this.#save(context, this.store.get(context.params.id));
  }

  @Get('/:id/attachment')
  async attachment({ params, response }: ActionContext<'id'>): Promise<unknown> {
    const file = this.store.get(params.id)?.attachment;
    if (!file) return notFound();
    // Always a download: the type that an upload declares cannot be trusted.
    response.attachment(file.name).type('application/octet-stream').set('X-Content-Type-Options', 'nosniff');
    return response.send(Buffer.from(await file.arrayBuffer()));
  }

  #save(context: ActionContext, stored: Order | undefined): Outcome<Order> {
    return saveVersioned(context, stored, async (model) => `/orders/${await this.store.save(model)}`);
  }
}
