import {
  AutoComplete,
  DataType,
  Display,
  DisplayFormat,
  Field,
  Integer,
  Key,
  Length,
  MergeEdits,
  Range,
  Required,
  Scaffold,
  ShowIf,
  UIHint,
  Upload,
} from 'express-editorfor';
import { Customer } from '../customers/customer.js';

export class Address {
  @Required()
  @Length({ max: 100 })
  street = '';

  @Display({ width: 'third' })
  @Length({ max: 12 })
  postCode = '';

  @Display({ width: 'third' })
  @Required()
  @AutoComplete('countries')
  country = '';

  @Display({ width: 'third' })
  @Required()
  @Field(Number)
  @AutoComplete('cities', { dependsOn: 'country' })
  city: number | null = null;
}

export class Line {
  @Key()
  id = 0;

  @Required()
  @Length({ max: 80 })
  product = '';

  @Display({ shortName: 'Qty' })
  @Integer()
  @Range({ min: 1, max: 999 })
  quantity = 1;

  @Required()
  @Field(Number)
  @DataType('Currency')
  @DisplayFormat({ currency: 'EUR' })
  @Range({ min: 0, max: 100_000 })
  unitPrice: number | null = null;
}

@MergeEdits()
export class Order {
  @Display({ name: 'Number' })
  @Key()
  id = 0;

  @Display({ width: 'half' })
  @Required()
  @Field(() => Customer)
  @AutoComplete('customers')
  customer: Customer | null = null;

  @Display({ width: 'half' })
  @Field(Date)
  @DataType('DateTime')
  deliverAt: Date | null = null;

  @Display({ name: 'This is a gift' })
  isGift = false;

  @ShowIf('isGift')
  @Required()
  @Length({ max: 200 })
  giftMessage = '';

  @Display({ name: 'Delivery address' })
  address = new Address();

  @Display({ addLabel: 'Add a line' })
  @UIHint('Grid')
  @Field([() => Line])
  @Length({ min: 1, max: 50 })
  lines = [new Line()];

  @Display({ description: 'A PDF, an image or a text file, up to 2 MB' })
  @Upload({ accept: ['.pdf', 'image/*', '.txt'], maxBytes: 2_000_000 })
  attachment: File | null = null;

  @Scaffold({ edit: false })
  @DataType('Currency')
  @DisplayFormat({ currency: 'EUR' })
  get total(): number {
    return this.lines.reduce((sum, { quantity, unitPrice }) => sum + quantity * (unitPrice ?? 0), 0);
  }
}
