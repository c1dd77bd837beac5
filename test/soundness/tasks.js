// Generated tasks, and answers that differ from them in one declaration. The generator knows what
// it has made the goal depend on, so that it needs no second search to tell what the audit must say.
import * as exam from '../audit/exam.js';
import { a, and, bool, collect, False, forall, holds, True, typedef } from '../audit/hol.js';
import { all, app, ct, eq, fun, imp, itself, ofClass, prop, tv, ty } from '../support/trees.js';

const { nat } = exam;
const reflected = type => ct('Pure.type', itself(type));
const predicate = type => fun(itself(type), bool);
const at = (name, type) => app(ct(name, predicate(type)), reflected(type));
/** A proposition as a formula. */
const quoted = proposition => app(ct('T.quote', fun(prop, bool)), proposition);
const COMMON = {
  constants: [
    ['T.quote', fun(prop, bool)],
    ['T.about', predicate(a)],
  ],
};

/**
 * A route puts something into a part of a statement: `formula`, `premise`, `sort` or `binder`.
 * A kind of declaration has the routes that lead to it, and writes itself from such parts.
 */
const KINDS = {
  constant: {
    routes: name => ({ constant: { formula: at(name, nat) } }),
    write: (name, { body, own, guard }) => ({
      constants: [[name, predicate(a)]],
      axioms: [[`${name}_def`, guard(eq(bool, at(name, own), body))]],
    }),
  },
  instance: {
    routes: name => ({
      instance: { formula: at(name, nat) },
      'instance behind a definition for all types': { formula: at(`${name}_via`, nat) },
    }),
    write: (name, { body, own, guard }) => ({
      constants: [name, `${name}_via`].map(each => [each, predicate(a)]),
      axioms: [
        [`${name}_def`, guard(eq(bool, at(name, nat), and(body, at('T.about', nat))))],
        [`${name}_via_def`, eq(bool, at(`${name}_via`, own), at(name, own))],
      ],
    }),
    isGround: true,
  },
  class: {
    routes: name => ({
      'class in a formula': { formula: quoted(ofClass(nat, name)) },
      'class premise': { premise: type => ofClass(type, name) },
      'class premise about a type': { premise: () => ofClass(nat, name) },
      'class premise about another variable': { premise: () => ofClass(tv("?'z"), name) },
      sort: { sort: name },
    }),
    write: (name, { body, own, guard }) => ({
      classes: [name],
      constants: [[`${name}_class`, fun(itself(a), prop)]],
      axioms: [[`${name}_def`, guard(eq(prop, ofClass(own, name), holds(body)))]],
    }),
  },
  type: {
    routes: name => ({
      'type of a bound variable': { formula: forall(ty(name), () => True) },
      'type in an instance': { formula: at('T.about', fun(ty(name), nat)) },
      'type in a premise': { premise: () => ofClass(ty(name), 'HOL.type') },
      'type of an outer quantifier': { binder: ty(name) },
    }),
    write: (name, { body, guard }) => {
      const { axioms, ...rest } = typedef(
        name,
        collect(bool, () => body),
      );
      const [arity, [, axiom]] = axioms;
      return { ...rest, axioms: [arity, [`${name}_def`, guard(axiom)]] };
    },
    isGround: true,
  },
};

function assembled(links, core, isGround) {
  const parts = key => links.flatMap(({ part }) => (part[key] ? [part[key]] : []));
  const sorted = tv("?'a", ...new Set(parts('sort')));
  const own = isGround ? a : sorted;
  const premises = [
    ...parts('premise').map(premise => premise(isGround ? nat : own)),
    ...(isGround && parts('sort').length > 0 ? [ofClass(sorted, 'HOL.type')] : []),
  ];
  return {
    own,
    body: parts('formula').reduce((rest, formula) => and(formula, rest), core),
    guard: statement =>
      parts('binder').reduce((inner, type) => all(type, inner), imp(...premises, statement)),
  };
}

/** Mostly to late declarations, so that chains grow long. */
function someLinks(random, earlier, count) {
  return Array.from({ length: earlier.length > 0 ? count : 0 }, () => {
    const target = earlier[Math.max(random.below(earlier.length), random.below(earlier.length))];
    const [route, part] = random.pick(Object.entries(KINDS[target.kind].routes(target.name)));
    return { target, route, part };
  });
}

function written({ name, kind, links, isOpen }, core = True) {
  const { write, isGround } = KINDS[kind];
  const declarations = write(name, assembled(links, core, isGround));
  const axioms = declarations.axioms.filter(([own]) => !isOpen || own !== `${name}_def`);
  return { ...declarations, axioms };
}

/** The ways to give one declaration another meaning. */
function changesOf(declaration) {
  if (declaration.isOpen) return { 'is defined': written({ ...declaration, isOpen: false }) };
  return {
    'has another definition': written(declaration, False),
    'loses its definition': written({ ...declaration, isOpen: true }),
    ...(declaration.links.length > 0 && {
      'loses what it mentions': written({ ...declaration, links: [] }),
    }),
  };
}

function theoryOf(parts, fact) {
  const joined = key => [key, [COMMON, ...parts].flatMap(part => part[key] ?? [])];
  const fields = ['types', 'classes', 'constants', 'axioms'].map(joined);
  return { ...Object.fromEntries(fields), facts: [fact] };
}

function goalOf(random, links) {
  const { body, own, guard } = assembled(links, True, false);
  const statement = guard(holds(and(body, at('T.about', own))));
  if (random.below(4) > 0) return { statement };
  return { statement: holds(True), conditions: [statement] };
}

/** For each declaration that the links lead to, the routes of one way there. */
function waysFrom(links) {
  const ways = new Map(links.map(({ target, route }) => [target, [route]]));
  for (const [declaration, way] of ways)
    for (const { target, route } of declaration.links)
      if (!ways.has(target)) ways.set(target, [...way, route]);
  return ways;
}

export const ROUTES = Object.values(KINDS).flatMap(({ routes }) => Object.keys(routes('T.any')));

/** Each answer has `way` if the goal depends on what it changes. The first changes nothing. */
export function generateTask(random) {
  const declarations = [];
  for (let left = 3 + random.below(4); left > 0; left--) {
    const isOpen = random.below(6) === 0;
    const links = isOpen ? [] : someLinks(random, declarations, 1 + random.below(2));
    const kind = random.pick([...Object.keys(KINDS), 'class']);
    declarations.push({ name: `T.d${declarations.length}`, kind, links, isOpen });
  }
  const links = someLinks(random, declarations, 1);
  const goal = goalOf(random, links);
  const ways = waysFrom(links);
  const parts = declarations.map(declaration => written(declaration));
  const renamed = parts.map(part => ({
    ...part,
    axioms: part.axioms.map(([name, axiom]) => [`${name}_again`, axiom]),
  }));
  const answers = declarations.map((declaration, i) => {
    const [change, part] = random.pick(Object.entries(changesOf(declaration)));
    return {
      change: `the ${declaration.kind} ${declaration.name} ${change}`,
      way: ways.get(declaration),
      stream: exam.answer(theoryOf(parts.with(i, part), goal)),
    };
  });
  return {
    task: exam.task(theoryOf(parts, goal)),
    answers: [{ change: 'nothing', stream: exam.answer(theoryOf(renamed, goal)) }, ...answers],
  };
}
