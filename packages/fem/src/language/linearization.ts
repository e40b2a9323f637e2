import { derivation, substitution } from './calculus.js';
import { derived } from './expression.js';
import { atom, subtract, ZERO, type FunctionAtom, type Scalar, type Source } from './scalar.js';
import { termsOf, type Form, type Term } from './term.js';
import { argumentSource, Field } from './terminals.js';

function transformed(form: Form, transform: (integrand: Scalar) => Scalar): Term[] {
  return termsOf(form)
    .map((part) => ({ ...part, integrand: derived([], part.integrand.entries.map(transform), [part.integrand]) }))
    .filter(({ integrand }) => integrand.entries[0] !== ZERO);
}

function replacing(from: readonly Source[], to: readonly Source[]): (scalar: Scalar) => Scalar {
  return substitution((node) =>
    node.kind === 'function' && from.includes(node.source)
      ? atom({ ...node, source: to[from.indexOf(node.source)] })
      : node,
  );
}

function varying(fields: readonly Source[], direction: (node: FunctionAtom) => Scalar): (scalar: Scalar) => Scalar {
  return derivation((node) => (node.kind === 'function' && fields.includes(node.source) ? direction(node) : ZERO));
}

const trialOf = ({ space }: Source): Source => argumentSource('trial', space);
const asTrial = (node: FunctionAtom): Scalar => atom({ ...node, source: trialOf(node.source) });

/** The form with each field in the place of its space's trial function. */
export function evaluatedAt(form: Form, fields: readonly Field[]): Term[] {
  return transformed(form, replacing(fields.map(trialOf), fields));
}

/** The Gateaux derivative by some fields, along their spaces' trial functions. Values from `atNodes` stay frozen. */
export function derivative(form: Form, fields: readonly Field[]): Term[] {
  return transformed(form, varying(fields, asTrial));
}

/**
 * Solving a form F(u; w) = 0 for u, with the last iterates w as its coefficients, is a Picard step. Adding these
 * terms, dF/dw (w; w) (u - w), makes it a Newton step.
 */
export function newtonTerms(form: Form, iterates: readonly Field[]): Term[] {
  const placeholders = iterates.map(({ space, values }) => new Field(space, values));
  const freeze = replacing(iterates.map(trialOf), placeholders);
  const differentiate = varying(iterates, (node) => subtract(asTrial(node), atom(node)));
  const thaw = replacing(placeholders, iterates);
  const terms = transformed(form, (integrand) => thaw(differentiate(freeze(integrand))));
  return terms.map((part) => ({ ...part, name: `${part.name} (Newton)` }));
}
