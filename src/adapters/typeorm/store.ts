import type { Request } from 'express';
import type { ObjectLiteral, Repository } from 'typeorm';
import type { TableQuery } from '../../tables/query.js';
import type { Store } from '../../tables/store.js';
import { StoreRefusal } from '../../tables/store.js';
import { listBuilder, type Where } from './list-query.js';
import { fitsColumn, primaryColumnOf } from './sql.js';
import { toRefusal } from './violations.js';

/** The options of `typeormStore`. */
export interface TypeormStoreOptions<Entity> {
  /** Which rows can be listed, opened, changed and deleted, such as those of the request's tenant. */
  where?: Where<Entity> | ((request: Request) => Where<Entity> | undefined);
}

type Relations = { [name: string]: true | Relations };

/** The relations that a form edits. Rows that an entity owns come with what they point to. */
function relationsOf({ metadata }: Repository<ObjectLiteral>, fields: readonly string[]): Relations {
  const edited = metadata.relations.filter(({ propertyPath }) => fields.includes(propertyPath));
  return Object.fromEntries(
    edited.map((relation) => {
      const inner = relation.isOneToMany
        ? relation.inverseEntityMetadata.relations.filter(
            (each) => each.isOwning && each !== relation.inverseRelation && !each.embeddedMetadata,
          )
        : [];
      return [
        relation.propertyPath,
        inner.length > 0 ? Object.fromEntries(inner.map(({ propertyPath }) => [propertyPath, true])) : true,
      ];
    }),
  );
}

/**
 * A store for `crud` over a table. It searches, filters, sorts and pages in SQL, and turns a taken value or a row that
 * is still in use into a message.
 *
 * @example forms.router(new CustomersController(typeormStore(dataSource.getRepository(Customer))))
 */
export function typeormStore<Entity extends ObjectLiteral, Model = Entity>(
  repository: Repository<Entity>,
  { where }: TypeormStoreOptions<Entity> = {},
): Store<Model> {
  const scopeOf = (request: Request): Where<Entity> | undefined =>
    typeof where === 'function' ? where(request) : where;
  const find = async (id: string, request: Request, fields: readonly string[] = []): Promise<Entity | null> => {
    const key = primaryColumnOf(repository);
    if (!fitsColumn(id, key, repository)) return null;
    const relations = relationsOf(repository, fields);
    const lists = repository.metadata.oneToManyRelations.filter(({ propertyPath }) => propertyPath in relations);
    const order = Object.fromEntries(
      lists.map(({ propertyPath, inverseEntityMetadata: { primaryColumns } }) => [
        propertyPath,
        Object.fromEntries(primaryColumns.map(({ propertyName }) => [propertyName, 'ASC'])),
      ]),
    );
    const builder = repository
      .createQueryBuilder('row')
      .setFindOptions({ where: scopeOf(request), relations, order } as never);
    return builder.andWhere(`row.${key.propertyPath} = :id`, { id }).getOne();
  };
  const save = (entity: Entity): Promise<Entity> =>
    repository.save(entity).catch((error: unknown) => Promise.reject(toRefusal(error, repository, 'linkBroken')));
  return {
    async list(query, request = query.request) {
      const [rows, total] = await listBuilder(repository, query as TableQuery, scopeOf(request)).getManyAndCount();
      return { rows, total };
    },
    get: (id, request, model) => find(id, request, model?.fields),
    async create(form) {
      const entity = form.applyTo(repository.create());
      const key = primaryColumnOf(repository);
      // Given a key that exists, `save` would overwrite that row.
      if (
        repository.hasId(entity) &&
        (await repository.exists({ where: key.getEntityValueMap(entity) as never, withDeleted: true }))
      )
        throw new StoreRefusal('taken', key.propertyPath);
      return save(entity);
    },
    async update(id, form, request, model) {
      const entity = await find(id, request, model?.fields ?? Object.keys(form.changes));
      if (!entity) throw new StoreRefusal('linkBroken');
      await save(form.applyTo(entity));
    },
    async remove(id, request) {
      const entity = await find(id, request);
      if (!entity) return;
      const removal = repository.metadata.deleteDateColumn ? repository.softRemove(entity) : repository.remove(entity);
      await removal.catch((error: unknown) => Promise.reject(toRefusal(error, repository, 'inUse')));
    },
  };
}
