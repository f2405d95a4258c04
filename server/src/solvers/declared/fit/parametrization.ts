/** A form's entries in floats, as functions of its variables' logarithms. */
import { spend } from '../../../algebra/steps.js';
import type { Parametrization } from '../../../fitting/fitter.js';
import { zeroed } from '../../../numeric/flat.js';
import { balanceOf, compile, factorsAt, valueOf } from '../equations/balance.js';
import type { AlgebraicForm } from '../form/algebraic-form.js';

/** How much more the definition of a variable counts than a residual that is a share of the response's size. */
const WEIGHT_OF_DEFINITIONS = 30;

export function parametrizationOf(form: AlgebraicForm, weight = WEIGHT_OF_DEFINITIONS): Parametrization {
  const { order, inputs, outputs, nonzeros, names, constraints } = form;
  const [compiled, shares] = [nonzeros.map((nonzero) => compile(nonzero.value)), new Float64Array(2 * names.length)];
  return {
    layout: { order, inputs, outputs, positions: nonzeros },
    entriesAt(logs) {
      spend(nonzeros.length * (100 + 5 * names.length));
      const [factors, values] = [factorsAt(logs), zeroed(nonzeros.length)];
      const gradients = compiled.map((polynomial, entry) => {
        values[entry] = valueOf(polynomial, factors, shares.fill(0));
        const [at, by]: number[][] = [[], []];
        for (let k = 0; k < names.length; k++)
          if (shares[2 * k] !== shares[2 * k + 1]) by[at.push(k) - 1] = shares[2 * k] - shares[2 * k + 1];
        return { at, by };
      });
      return { values, gradients };
    },
    constraints: constraints.polynomials.length > 0 ? { objective: balanceOf(constraints.polynomials), weight } : undefined,
  };
}
