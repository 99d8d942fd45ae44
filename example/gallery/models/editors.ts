import {
  Choices,
  CreditCard,
  DataType,
  Decimal,
  Email,
  Field,
  Integer,
  Percent,
  Phone,
  Range,
  UIHint,
  Upload,
  Url,
} from 'express-editorfor';

export class Editors {
  @Decimal({ precision: 10, scale: 3 }) weight = '12.500';
  @Percent() discount = 0.15;
  @Field() text = 'Some text';
  @DataType('MultilineText') longText = 'One line\nand another';
  @DataType('Password') password = '';
  @Email() email = 'name@example.com';
  @Url() website = 'https://example.com';
  @Phone() phone = '+1 202 555 0143';
  @CreditCard() cardNumber = '';
  @Field() number = 1234.5;
  @Integer() @Range({ min: 1, max: 10 }) wholeNumber = 3;
  @Field() bigNumber = 9007199254740993n;
  @DataType('Currency') money = 1200.5;
  @Field() checkbox = true;
  @Field(Boolean) threeStates: boolean | null = null;
  @Field() date = new Date('2027-05-07');
  @DataType('Time') time = '09:30';
  @DataType('DateTime') dateAndTime = new Date('2027-05-07T07:30:00Z');
  @DataType('Month') month = '2027-05';
  @DataType('Color') color = '#2450c8';
  @Choices(['Small', 'Medium', 'Large']) select = 'Medium';
  @Choices(['Post', 'Courier', 'Pick-up']) @UIHint('RadioList') radios = 'Post';
  @Choices(['Red', 'Green', 'Blue']) checkboxes = ['Green'];
  @Upload() file?: File;
}
