import { Choices, Display, HiddenInput, Scaffold } from 'express-editorfor';

enum Status {
  Open,
  OnHold,
  Closed,
}

export class Ticket {
  @HiddenInput({ displayValue: true }) number = 1042;
  @HiddenInput() channel = 'web';

  @Display({ group: 'Handling' })
  @Choices(Status, { labels: { OnHold: 'Waiting for the customer' } })
  status = Status.Open;

  @Display({ group: 'Handling', description: 'In the form, but never displayed' })
  @Scaffold({ display: false })
  privateNote = '';

  @Scaffold({ edit: false }) openedOn = new Date('2026-11-30');

  @Display({ order: 1, prompt: 'In a few words' }) subject = '';
}
