import * as main from 'express-editorfor';
import * as s3 from 'express-editorfor/s3';
import * as testing from 'express-editorfor/testing';
import * as typeorm from 'express-editorfor/typeorm';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';
import { inferredTypes } from '../support/inferred-types.js';

// Every name here is a promise to those who use it. Add with care, and never remove one.

const names = (text: string) => text.trim().split(/\s+/).sort();

const ENTRIES = [
  {
    file: 'index.d.ts',
    loaded: main,
    values: `
      Field Choices Key OneOf Alias Binder mapOf InputError
      Display DataType DisplayFormat UIHint HiddenInput Scaffold AdditionalMetadata AutoComplete MetadataType
      Required Length Range Integer Pattern Email Url Phone CreditCard Compare MustBeTrue Upload Check Remote Validate
      When ReadOnly ReadOnlyIf RequiredIf ShowIf DisplayIf
      Decimal Percent Unique modelFrom toModel
      MergeEdits Signed Wizard folderStorage table crud arrayStore DisplayColumn
      defineDecorator defineModel metadataOf pathOf
      createForms listLookup foldText SafeHtml RequestError
      Controller Get Post Put Patch Delete Use defineFilter view json redirect notFound`,
    types: `
      Decorator Choice Condition Context FieldContext FieldDefinition FieldMetadata ModelMetadata Convention
      Path Selector ValueBinder ValidationContext ValidationIssue
      Forms FormsOptions ModelOptions Form Limits Messages MessageKey HtmlHelper TemplateField
      Lookup LookupContext LookupItem LookupQuery ListItem ListLookup RemoteCheck CheckContext
      ActionContext ActionResult Filter Storage Store TableQuery TablePage CrudAction Dependent FieldPath
      AnyClass FieldType MapType ModelClass SchemaMade ControlKind ChangedPaths FormStep AnyModel FieldText
      Crud FieldOf StoredModel FieldLayout ChoiceGroup TemplateChoice LookupState TemplateRow TemplateSubtype
      ButtonOptions ChoiceOptions ControlOptions EditorOptions SuggestOptions PartOptions FormOptions BindSource DecoratorSource`,
  },
  {
    file: 'testing/index.d.ts',
    loaded: testing,
    values: 'hasDecorator decoratorsOf submit checkStore',
    types: 'DecoratorUse Changes SubmitOptions CheckStoreOptions',
  },
  { file: 'adapters/typeorm/index.d.ts', loaded: typeorm, values: 'columnsOf typeormLookup typeormStore', types: '' },
  { file: 'storage/s3.d.ts', loaded: s3, values: 's3Storage', types: '' },
].map((entry) => ({ ...entry, path: `${ROOT}dist/${entry.file}` }));

const program = ts.createProgram(
  ENTRIES.map(({ path }) => path),
  { module: ts.ModuleKind.NodeNext },
);
const checker = program.getTypeChecker();

test.each(ENTRIES)('$file exports these names and no others, each with TSDoc', ({ path, loaded, values, types }) => {
  const declared = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)!)!);
  expect(Object.keys(loaded).sort()).toEqual(names(values));
  expect(declared.map(({ name }) => name).sort()).toEqual(names(`${values} ${types}`));
  const bare = declared.filter(
    (each) =>
      (each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each).getDocumentationComment(checker)
        .length === 0,
  );
  expect(bare.map(({ name }) => name)).toEqual([]);
});

test('no declaration has the type any', () => {
  const hasAny = (node: ts.Node): boolean => node.kind === ts.SyntaxKind.AnyKeyword || !!ts.forEachChild(node, hasAny);
  const own = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('node_modules'));
  expect(own.length).toBeGreaterThan(10);
  expect(own.filter(hasAny).map(({ fileName }) => fileName)).toEqual([]);
});

test('the bundler has renamed no export, as messages about decorators give their names', () => {
  const exported = ENTRIES.flatMap(({ loaded }) => Object.entries(loaded));
  expect(exported.map(([, value]) => value.name)).toEqual(exported.map(([name]) => name));
});

test('an application with declaration: true can name every type that it can infer', () => {
  const exported = ENTRIES.flatMap(({ path }) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)!)!),
  ).map((each) => (each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each));
  const isInModule = ({ declarations }: ts.Symbol) =>
    ts.getCombinedModifierFlags(declarations![0]!) & ts.ModifierFlags.Export;
  const unnamed = [...inferredTypes(checker, exported)].filter(
    (each) => !exported.includes(each) && (isInModule(each) || !(each.flags & ts.SymbolFlags.TypeAlias)),
  );
  expect(
    unnamed.map(
      ({ name, declarations }) => `${name} in ${declarations![0]!.getSourceFile().fileName.replace(ROOT, '')}`,
    ),
  ).toEqual([]);
});
