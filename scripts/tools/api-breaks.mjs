// Asks the compiler whether a program written for a released API report still compiles against today's.
//
// Each released export is compared alone. Where it refers to another export, that name means today's version, as it
// does in a user's program. So a change is reported once, and a class may gain members.
import { join } from 'node:path';
import ts from 'typescript';

const OLD = 'Released_';

const parse = (code) => ts.createSourceFile('report.ts', code, ts.ScriptTarget.Latest, true);
const codeOf = (report) => /```ts\n([\s\S]*)\n```/.exec(report)[1];
const textOf = (nodes = []) => nodes.map((node) => node.getText()).join(', ');
const generics = ({ typeParameters }) => (typeParameters ? `<${textOf(typeParameters)}>` : '');
const hasModifier = (node, flag) => (ts.getCombinedModifierFlags(node) & flag) !== 0;
const functionType = (node) => `(${generics(node)}(${textOf(node.parameters)}) => ${node.type?.getText() ?? 'void'})`;
const unwrapped = (type) => (ts.isParenthesizedTypeNode(type) ? type.type : type);
const nameOf = (statement) => (statement.declarationList?.declarations[0] ?? statement).name;

/** `edits` is a list of [node, new text], in the order of the source. */
function edited(source, edits) {
  return edits.reduceRight(
    (code, [node, text]) => code.slice(0, node.getStart()) + text + code.slice(node.end),
    source.text,
  );
}

/** The compiler lets a method narrow its parameters, but not a property that holds a function. */
function withMethodsAsProperties(code) {
  const source = parse(code);
  const edits = source.statements.flatMap(({ members = [] }) => {
    const methods = members.filter((member) => ts.isMethodDeclaration(member) || ts.isMethodSignature(member));
    const keyOf = (method) => (hasModifier(method, ts.ModifierFlags.Static) ? 'static ' : '') + method.name.getText();
    return methods.map((method) => {
      const overloads = methods.filter((other) => keyOf(other) === keyOf(method));
      const property = `${keyOf(method)}${method.questionToken ? '?' : ''}: ${overloads.map(functionType).join(' & ')};`;
      return [method, method === overloads[0] ? property : ''];
    });
  });
  return edited(source, edits);
}

/** Each export's `path`, such as `relway_survey.mapApi`, and the `name` of its declaration in the report. */
function exportsOf(source) {
  return source.statements.filter(ts.isModuleDeclaration).flatMap((entryPoint) =>
    entryPoint.body.statements
      .flatMap(({ exportClause }) => [...exportClause.elements])
      .map(({ name, propertyName = name }) => ({
        path: `${entryPoint.name.text}.${name.text}`,
        name: propertyName.text,
      })),
  );
}

/** Finds for each type whether a program passes it in (`'in'`), is handed it (`'out'`), or both. */
function directionsOf(declarations) {
  const directions = new Map([...declarations.keys()].map((name) => [name, new Set()]));
  function reach(name, direction) {
    const declaration = declarations.get(name);
    if (!declaration || directions.get(name).has(direction)) return;
    // A program cannot imitate a class: it passes in only instances that it was handed.
    if (ts.isClassDeclaration(declaration) && direction === 'in') return;
    directions.get(name).add(direction);
    visit(declaration, direction);
  }
  function visit(node, direction) {
    if (ts.isTypeReferenceNode(node)) reach(node.typeName.getText(), direction);
    if (ts.isExpressionWithTypeArguments(node)) reach(node.expression.getText(), direction);
    const opposite = direction === 'in' ? 'out' : 'in';
    node.forEachChild((child) => visit(child, ts.isParameter(child) ? opposite : direction));
  }
  for (const [name, declaration] of declarations) {
    if (!ts.isInterfaceDeclaration(declaration) && !ts.isTypeAliasDeclaration(declaration)) reach(name, 'out');
  }
  return directions;
}

/** One line of code that compiles only if today's export can stand in for the released one. */
function checkOf(declaration, path, directions) {
  const name = nameOf(declaration).text;
  const today = `today.${path}`;
  if (ts.isFunctionDeclaration(declaration) || ts.isVariableStatement(declaration))
    return `${today} satisfies typeof ${OLD}${name};`;

  const typeArguments = declaration.typeParameters && `<${textOf(declaration.typeParameters.map(nameOf))}>`;
  const [before, after] = [OLD + name, today].map((type) => type + (typeArguments ?? ''));
  const isUnion = ts.isTypeAliasDeclaration(declaration) && ts.isUnionTypeNode(unwrapped(declaration.type));
  const checks = [];
  // A union, such as the error codes, may grow even though programs are handed it.
  if (isUnion || directions.has('in')) checks.push(`before satisfies ${after};`);
  if (!isUnion && directions.has('out')) checks.push(`after satisfies ${before};`);
  // Assignability alone would miss an optional member that is gone.
  const listsMembers = !ts.isTypeAliasDeclaration(declaration) || ts.isTypeLiteralNode(declaration.type);
  if (listsMembers) checks.push(`key satisfies keyof ${after};`);
  if (ts.isClassDeclaration(declaration)) {
    checks.push(`${today} satisfies Omit<typeof ${OLD}${name}, 'prototype'>;`);
    for (const member of declaration.members.filter(ts.isConstructorDeclaration)) {
      if (hasModifier(member, ts.ModifierFlags.NonPublicAccessibilityModifier)) continue;
      checks.push(`${today} satisfies new (${textOf(member.parameters)}) => unknown;`);
    }
  }
  return `void (${generics(declaration)}(before: ${before}, after: ${after}, key: keyof ${before}) => { ${checks.join(' ')} });`;
}

/** The released declarations, with one check for each export on the last lines. */
function checkingModule(releasedCode) {
  const source = parse(releasedCode);
  const exported = exportsOf(source);
  const named = source.statements.filter((statement) => nameOf(statement) && !ts.isModuleDeclaration(statement));
  const declarations = new Map(named.map((statement) => [nameOf(statement).text, statement]));
  const pathByName = new Map(exported.map(({ name, path }) => [name, path]));
  const directions = directionsOf(declarations);
  const renames = named.map(nameOf).filter(({ text }) => pathByName.has(text));
  const lines = [
    "import * as today from './today.js';",
    ...[...pathByName].map(([name, path]) => `import ${name} = today.${path};`),
    edited(
      source,
      renames.map((name) => [name, OLD + name.text]),
    ),
  ];
  const checks = exported.map(({ name, path }) =>
    checkOf(declarations.get(name), path, directions.get(name))
      .replace(/\/\/.*\n/g, '')
      .replaceAll('\n', ' '),
  );
  return { code: [...lines, ...checks].join('\n'), paths: exported.map(({ path }) => path) };
}

/**
 * A union that is derived from a constant's members or keys may grow like any other. So the released union gains today's
 * members, and only the loss of a member is a break.
 */
function withGrownUnions(released, today) {
  const derived = /\(typeof \w+\)\[number\]|keyof typeof \w+/g;
  const unions = [...new Set(today.match(derived))];
  const grow = (union) => (unions.includes(union) ? `(${union} | today.Union${unions.indexOf(union)})` : union);
  const aliases = unions.map((union, index) => `export type Union${index} = ${union};`);
  return [released.replace(derived, grow), [today, ...aliases].join('\n')];
}

/** A report leaves out `declare`, without which a function needs a body. */
const declared = (code) => code.replace(/^(?=(?:abstract class|class|function|const) )/gm, 'declare ');

function compile(files) {
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: [],
  };
  const host = ts.createCompilerHost(options);
  host.fileExists = (path) => files.has(path) || ts.sys.fileExists(path);
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  return ts.createProgram([...files.keys()], options, host);
}

/** What today's API report has lost or narrowed of a released one: a `{ path, reason }` for each broken export. */
export function findBreaks(releasedReport, todaysReport) {
  const [released, today] = withGrownUnions(
    ...[releasedReport, todaysReport].map((report) => declared(withMethodsAsProperties(codeOf(report)))),
  );
  const { code, paths } = checkingModule(released);
  // The files are only in memory. Their folder decides where `zod` is found.
  const [checksPath, todaysPath] = ['checks.ts', 'today.ts'].map((name) =>
    join(import.meta.dirname, '../..', name).replaceAll('\\', '/'),
  );
  const program = compile(
    new Map([
      [checksPath, code],
      [todaysPath, today],
    ]),
  );
  const checks = program.getSourceFile(checksPath);
  const firstCheck = checks.getLineStarts().length - paths.length;
  const [syntaxError] = program.getSyntacticDiagnostics(checks);
  if (syntaxError) throw new Error(`The checks cannot be parsed: ${syntaxError.messageText}`);
  return program.getSemanticDiagnostics(checks).flatMap(({ start, messageText }) => {
    const path = paths[checks.getLineAndCharacterOfPosition(start).line - firstCheck];
    return path ? { path, reason: ts.flattenDiagnosticMessageText(messageText, '\n') } : [];
  });
}
