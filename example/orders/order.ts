import {
  AutoComplete,
  DataType,
  Display,
  DisplayFormat,
  Field,
  HiddenInput,
  Integer,
  Key,
  Length,
  MetadataType,
  Range,
  Required,
  Scaffold,
  ShowIf,
  Upload,
} from 'express-editorfor';

export class Address {
  @Required()
  @Length({ max: 100 })
  street = '';

  @Length({ max: 12 })
  postCode = '';

  @Required()
  @AutoComplete('countries')
  country = '';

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

export class Order {
  @Key()
  id = 0;

  @HiddenInput()
  version = 0;

  @Required()
  @Field(Number)
  @AutoComplete('customers')
  customer: number | null = null;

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

@MetadataType(() => Order)
export class OrderRow {
  @Display({ name: 'Number' })
  @HiddenInput({ displayValue: true })
  id = 0;

  customer: number | null = null;
  deliverAt: Date | null = null;
  total = 0;
}
