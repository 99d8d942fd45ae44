export const ACTIONS = {
  index: { path: '/', isPost: false },
  blank: { path: '/new', isPost: false },
  create: { path: '/new', isPost: true },
  details: { path: '/:id', isPost: false },
  edit: { path: '/:id/edit', isPost: false },
  update: { path: '/:id/edit', isPost: true },
  confirm: { path: '/:id/delete', isPost: false },
  remove: { path: '/:id/delete', isPost: true },
};

/** The name of one of the actions of `crud`. */
export type CrudAction = keyof typeof ACTIONS;

export const ACTION_NAMES = Object.keys(ACTIONS) as CrudAction[];

/** The routes that a `crud` has only with `related`. They are guarded as `edit` and `update` are. */
export const RELATED_ACTIONS = {
  pickRelated: { path: '/:id/related/:list', isPost: false },
  changeRelated: { path: '/:id/related/:list', isPost: true },
};

export type RelatedAction = keyof typeof RELATED_ACTIONS;
