// From a printed statement back to its term: names are resolved and types inferred, as the docs tell
// a reader to. Both sides are then written in one form, in which variables are numbers.
import { Tag } from '../../dist/daemon/kernel/index.js';
import { constantName, typeName } from '../../dist/daemon/print/names.js';
import { ABBREVIATIONS, CASES, WORDS } from '../../dist/daemon/reading/signs.js';
import { Parser } from './parser.js';

/** What a reader may know of a theory: its declarations, and what each printed name stands for. */
export class TheoryView {
  constructor(reader, theory) {
    this.vocabulary = reader.vocabularyOf(theory);
    const messages = [...reader.classifier.declarations.ancestorsOf(theory)].map(
      one => one.message,
    );
    const declared = {
      constants: messages.flatMap(({ constants }) => constants.map(([name]) => name)),
      types: messages.flatMap(({ types }) => types.map(([name]) => name)),
      classes: messages.flatMap(({ classes }) => classes),
    };
    this.selectors = declared.constants.filter(name => name.includes('.case_'));
    this.names = Object.fromEntries(
      Object.entries(declared).map(([kind, names]) => [kind, this.nameTable(kind, names)]),
    );
  }

  nameTable(kind, names) {
    const table = new Map();
    for (const name of names) {
      const short = this.vocabulary[kind].shortName(name);
      if (table.has(short)) throw new Error(`${name} and ${table.get(short)} are both ${short}`);
      const full = (kind === 'constants' ? constantName : typeName)(name);
      const isPart = short.includes('‹') || full.endsWith(short.split('.').at(-1));
      if (!isPart) throw new Error(`${short} is no name for ${name}`);
      table.set(short, name);
    }
    return table;
  }

  hasSign(name) {
    return this.vocabulary.isGenuine(name);
  }

  resolve(kind, text) {
    if (!this.names[kind].has(text)) throw new Error(`${text} is not declared`);
    return this.names[kind].get(text);
  }

  constantNamed(text) {
    const word = [...WORDS, ...ABBREVIATIONS].find(
      one => one.word === text && this.vocabulary.constants.hasWord(text),
    );
    const name = this.names.constants.get(text);
    if (word && name) throw new Error(`${text} has two meanings`);
    return word ?? (name && { constant: name });
  }

  caseOf(constructors) {
    const fits = name =>
      String(this.vocabulary.constructorsOf(name)?.map(([one]) => one)) === String(constructors);
    const found = [...new Set([...CASES.keys(), ...this.selectors])].filter(fits);
    if (found.length !== 1)
      throw new Error(`${found.length} constants are a case for ${constructors}`);
    return found[0];
  }
}

const fun = (domain, range) => ({ name: 'fun', args: [domain, range] });
const PROP = { name: 'prop', args: [] };
const JOINS = ['Pure.imp', 'Pure.conjunction'];

function root(type) {
  while (type.link) type = type.link;
  return type;
}

function unify(first, second) {
  const [a, b] = [root(first), root(second)];
  if (a === b) return;
  if (!a.name) a.link = b;
  else if (!b.name) b.link = a;
  else if (a.name !== b.name || !a.args || !b.args) throw new Error(`${a.name} is not ${b.name}`);
  else a.args.forEach((arg, i) => unify(arg, b.args[i]));
}

class Inference {
  constructor(theory, { sorts, variables }) {
    this.theory = theory;
    this.sorts = sorts;
    this.typeVariables = new Map();
    this.free = new Map([...variables].map(([name, type]) => [name, { type: this.type(type) }]));
  }

  type({ variable, name, exact, args }) {
    if (!variable)
      return {
        name: exact ?? this.theory.resolve('types', name),
        args: args.map(one => this.type(one)),
      };
    const sort = this.sorts.get(variable)?.map(one => this.theory.resolve('classes', one));
    if (!this.typeVariables.has(variable))
      this.typeVariables.set(variable, { name: variable, sort });
    return this.typeVariables.get(variable);
  }

  constant({ constant, at }) {
    const { vocabulary } = this.theory;
    const parameters = [];
    if (at)
      parameters[0] = {
        name: at,
        args: Array.from({ length: vocabulary.arityOf(at) }, () => ({})),
      };
    const instance = scheme =>
      typeof scheme === 'number'
        ? (parameters[scheme] ??= {})
        : { name: scheme.name, args: scheme.args.map(instance) };
    return { constant, type: instance(vocabulary.schemeOf(constant)) };
  }

  apply(head, arg) {
    const type = {};
    unify(head.type, fun(arg.type, type));
    return { fun: head, arg, type };
  }

  /** Where only a proposition can stand, whatever is not marked as one is a formula. */
  proposition(tree, scope) {
    const { judgement } = this.theory.vocabulary;
    const isPure =
      tree.proposition ||
      [...JOINS, 'Pure.eq'].includes(tree.fun?.fun?.constant) ||
      tree.fun?.constant === 'Pure.all';
    let term = this.term(tree, scope);
    if (judgement && !isPure) term = this.apply(this.constant({ constant: judgement }), term);
    unify(term.type, PROP);
    return term;
  }

  term(tree, scope, hasPropositionAsBody = false) {
    if (tree.proposition) return this.term(tree.proposition, scope);
    if (tree.constant) return this.constant(tree);
    if (tree.typed) {
      const term = this.term(tree.typed, scope);
      unify(term.type, this.type(tree.type));
      return term;
    }
    if (tree.binds) {
      const domain = tree.type ? this.type(tree.type) : {};
      const inner = [{ name: tree.binds, type: domain }, ...scope];
      const body = hasPropositionAsBody
        ? this.proposition(tree.body, inner)
        : this.term(tree.body, inner);
      return { domain, body, type: fun(domain, body.type) };
    }
    const short = tree.fun?.name && this.theory.constantNamed(tree.fun.name);
    if (short?.args) {
      const args = short.args.map(one => (one === '_' ? tree.arg : { constant: one }));
      return this.term(
        args.reduce((fun, arg) => ({ fun, arg }), { constant: short.constant }),
        scope,
      );
    }
    if (tree.fun) {
      const isJoined = JOINS.includes(tree.fun.fun?.constant);
      const head = isJoined
        ? this.apply(this.constant(tree.fun.fun), this.proposition(tree.fun.arg, scope))
        : this.term(tree.fun, scope);
      const arg = isJoined
        ? this.proposition(tree.arg, scope)
        : this.term(tree.arg, scope, tree.fun.constant === 'Pure.all');
      return this.apply(head, arg);
    }
    const index = scope.findIndex(({ name }) => name === tree.name);
    const constant = this.theory.constantNamed(tree.name);
    if (constant && (index >= 0 || this.free.has(tree.name)))
      throw new Error(`${tree.name} is two things`);
    if (index >= 0) return { index, type: scope[index].type };
    if (constant) return this.constant(constant);
    if (!this.free.has(tree.name)) this.free.set(tree.name, { type: {} });
    return this.free.get(tree.name);
  }
}

function numbering() {
  const numbers = new Map();
  return key => numbers.get(key) ?? numbers.set(key, numbers.size).get(key);
}

/** The statement that the text means. */
export function readBack(text, theory) {
  const parsed = new Parser(text, theory).statement();
  const inference = new Inference(theory, parsed);
  const terms = parsed.terms.map(tree => inference.proposition(tree, []));
  const only = parsed.only?.map(name => theory.resolve('classes', name));
  const numberOf = numbering();
  const typeForm = given => {
    const type = root(given);
    if (type.args) return `${JSON.stringify(type.name)}(${type.args.map(typeForm)})`;
    if (only) return `'${numberOf(only)}${JSON.stringify(only)}`;
    return `'${numberOf(type)}${JSON.stringify(type.sort ?? theory.vocabulary.baseSort)}`;
  };
  const form = term => {
    if (term.fun) return `(${form(term.fun)} ${form(term.arg)})`;
    if (term.body) return `(λ${typeForm(term.domain)}. ${form(term.body)})`;
    if (term.index !== undefined) return `#${term.index}`;
    return `${term.constant ? JSON.stringify(term.constant) : numberOf(term)}:${typeForm(term.type)}`;
  };
  return [...terms.map(form), ...parsed.inhabited.map(type => typeForm(inference.type(type)))].join(
    '; ',
  );
}

/** A proposition with its conditions, in the form that `readBack` gives. */
export function formOf(store, [prop, ...conditions]) {
  const numberOf = numbering();
  const form = node => {
    const [left, right] = [store.left(node), store.right(node)];
    switch (store.tag(node)) {
      case Tag.Ty:
        return `${JSON.stringify(store.text(left))}(${store.items(right).map(form)})`;
      case Tag.Tv:
        return `'${numberOf(node)}${JSON.stringify(store.classesOf(right))}`;
      case Tag.App:
        return `(${form(left)} ${form(right)})`;
      case Tag.Abs:
        return `(λ${form(left)}. ${form(right)})`;
      case Tag.Bv:
        return `#${left}`;
      default:
        return `${store.tag(node) === Tag.Ct ? JSON.stringify(store.text(left)) : numberOf(node)}:${form(right)}`;
    }
  };
  const isType = node => store.tag(node) === Tag.Tv;
  return [prop, ...conditions.filter(node => !isType(node)), ...conditions.filter(isType)]
    .map(form)
    .join('; ');
}
