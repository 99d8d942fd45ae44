import { type Decorator, defineDecorator, Integer, Range } from 'express-editorfor';

// EditorTemplates/Stars.eta and DisplayTemplates/Stars.eta read `stars`.
function Stars(count: number): Decorator {
  return defineDecorator((field) => {
    field.templateHint = 'Stars';
    field.additionalValues.stars = count;
    field.apply(Integer(), Range({ min: 1, max: count }));
  }, Stars);
}

export class Review {
  @Stars(5) quality = 4;
  @Stars(3) delivery = 2;
}
