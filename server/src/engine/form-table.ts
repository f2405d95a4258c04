/** The table of forms, which validation, completion and hovers all read. */
import { bidiagonal } from '../solvers/forms/bidiagonal.js';
import { companion } from '../solvers/forms/companion.js';
import { delayed } from '../solvers/forms/delayed/index.js';
import { descriptor } from '../solvers/forms/descriptor.js';
import type { AnyDelaysForm, PolynomialForm, TransferForm } from '../solvers/forms/form.js';
import { gilbert } from '../solvers/forms/gilbert/index.js';
import { metzler } from '../solvers/forms/metzler/index.js';
import { nonnegative } from '../solvers/forms/nonnegative/index.js';
import { cauer } from '../solvers/forms/physical/cauer.js';
import { compartmental } from '../solvers/forms/physical/compartmental.js';
import { catenary, mammillary } from '../solvers/forms/physical/rate-constants.js';
import { singular } from '../solvers/forms/singular.js';
import { FORMULA_FORMS } from '../solvers/formulas/index.js';
import { general } from '../solvers/general/index.js';
import type { GeneralForm } from '../solvers/general/index.js';
import type { Domain } from '../systems/transfer.js';
import { COMMON_OPTIONS } from '../verdicts/request.js';
import type { OptionName, Request } from '../verdicts/request.js';

export type Form = TransferForm | AnyDelaysForm | PolynomialForm | GeneralForm;

export const FORMS: readonly Form[] = [
  ...[companion, gilbert, bidiagonal, descriptor, singular, delayed, metzler, nonnegative],
  ...[compartmental, mammillary, catenary, cauer],
  general,
];

export function formNamed(name: string): Form | undefined {
  return FORMS.find((form) => form.name === name);
}

/** What `general` means for a polynomial in s, or in z. */
export function polynomialFormOf(domain: Domain): PolynomialForm {
  return domain === 'continuous' ? metzler : nonnegative;
}

/** The options that a request may have, with those of its inner form. */
export function optionsOf({ form, options }: Request): OptionName[] {
  const own = formNamed(form)?.options ?? [];
  const inner = own.includes('inner') && options.inner ? (formNamed(options.inner)?.options ?? []) : [];
  const formulas: OptionName[] = FORMULA_FORMS.includes(form) ? ['formulas'] : [];
  return [...new Set([...own, ...inner, ...COMMON_OPTIONS, ...formulas])];
}
