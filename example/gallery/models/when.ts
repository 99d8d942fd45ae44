import { AdditionalMetadata, Choices, Display, Pattern, UIHint, When } from 'express-editorfor';

export class Parcel {
  @Choices(['CH', 'US'], { labels: { CH: 'Switzerland', US: 'United States' } })
  country = 'US';

  @When({ country: 'US' }, Display({ name: 'ZIP code' }), Pattern(/^\d{5}$/, { message: 'Enter five digits' }))
  postCode = '';

  // EditorTemplates/Measure.eta reads the unit.
  @UIHint('Measure')
  @AdditionalMetadata('unit', 'kg')
  @When({ country: 'US' }, AdditionalMetadata('unit', 'lb'))
  weight = 2.5;
}
