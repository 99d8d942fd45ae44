import { type ActionContext, Controller, crud, Get, notFound } from 'express-editorfor';
import { ReceiveFirst, Transactional } from '../database/transactional.js';
import { Order } from './order.js';

@Controller('/orders')
export class OrdersController extends crud(Order, {
  columns: ['id', 'customer', 'deliverAt', 'total'],
  filters: ['customer'],
  sort: '-id',
}) {
  @ReceiveFirst(Order)
  @Transactional
  override create(context: ActionContext) {
    return super.create(context);
  }

  @ReceiveFirst(Order)
  @Transactional
  override update(context: ActionContext<'id'>) {
    return super.update(context);
  }

  @Transactional
  override remove(context: ActionContext<'id'>) {
    return super.remove(context);
  }

  @Get('/:id/attachment')
  async attachment({ params, request, response }: ActionContext<'id'>): Promise<unknown> {
    const file = ((await this.store.get(params.id, request)) as Order | undefined)?.attachment;
    if (!file) return notFound();
    // Always a download: the type that an upload declares cannot be trusted.
    response.attachment(file.name).type('application/octet-stream').set('X-Content-Type-Options', 'nosniff');
    return response.send(Buffer.from(await file.arrayBuffer()));
  }
}
