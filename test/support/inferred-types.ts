import ts from 'typescript';

/**
 * The package's named types that an application can come to hold without writing them: what its functions give, what
 * they hand to callbacks, and the members of those.
 */
export function inferredTypes(checker: ts.TypeChecker, exported: ts.Symbol[]): Set<ts.Symbol> {
  const found = new Set<ts.Symbol>();
  const seen = { held: new Set<ts.Type>(), given: new Set<ts.Type>() };
  const isOurs = (symbol?: ts.Symbol) =>
    symbol?.declarations?.some((each) => !each.getSourceFile().fileName.includes('node_modules'));
  const named = ts.SymbolFlags.Interface | ts.SymbolFlags.Class | ts.SymbolFlags.TypeAlias;
  const visit = (type: ts.Type, side: 'held' | 'given', depth: number): void => {
    if (seen[side].has(type) || depth > 12) return;
    seen[side].add(type);
    const symbol = type.aliasSymbol ?? type.symbol;
    if (side === 'held' && isOurs(symbol) && symbol.flags & named) found.add(symbol);
    const inner = (each: ts.Type, to = side) => visit(each, to, depth + 1);
    const isReference =
      type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    if (isReference) for (const each of checker.getTypeArguments(type as ts.TypeReference)) inner(each);
    if (type.isUnionOrIntersection()) for (const each of type.types) inner(each);
    if (!(type.flags & ts.TypeFlags.Object) || !isOurs(type.symbol)) return;
    for (const member of type.getProperties().filter(isOurs)) inner(checker.getTypeOfSymbol(member));
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      inner(signature.getReturnType());
      for (const each of signature.parameters) inner(checker.getTypeOfSymbol(each), side === 'held' ? 'given' : 'held');
    }
  };
  for (const symbol of exported)
    if (symbol.flags & ts.SymbolFlags.Value) visit(checker.getTypeOfSymbol(symbol), 'held', 0);
  return found;
}
