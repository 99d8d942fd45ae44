import { DataType, Display, defineModel, Length, MetadataType, Required } from 'express-editorfor';

/** Stands for a class that you cannot edit, such as an ORM's. */
class ProductEntity {
  name = '';
  price = 0;
  cost = 0;
}

defineModel(ProductEntity, {
  name: [Display({ name: 'Product name' }), Required(), Length({ max: 40 })],
  price: [DataType('Currency')],
  cost: [DataType('Currency')],
});

/** Borrows the annotations of the two fields that it has. */
@MetadataType(() => ProductEntity)
class ProductEdit {
  name = '';
  price = 9.9;
}

/** Inherits them, and adds to one. */
export class ProductOffer extends ProductEdit {
  @Display({ name: 'Offer price', description: 'For this week only' })
  override price = 7.5;
}
