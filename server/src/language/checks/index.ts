/** The checks that need no value, by the type of node that each looks at. */
import { ValidationRegistry } from 'langium';
import type { AstNode, LangiumCoreServices, ValidationCheck } from 'langium';
import type { Factor, PrealAstType } from '../generated/ast.js';
import type { Accept } from './accept.js';
import { checkDivision, checkEuler, checkPrime, checkRow } from './misreads/ambiguous.js';
import { checkDomain, checkDuplicates, checkField, checkMembers, checkUnknowns } from './declarations.js';
import { checkConstant, checkDelayLength, checkFlow, checkLeftSide, checkLinear, checkOneWay } from './equations.js';
import { checkInitialValues } from './initial-values.js';
import { checkCall, checkName, checkTarget } from './names.js';
import { checkOperators } from './operators.js';
import { checkDelayAsGain } from './misreads/delays.js';
import { checkTimeResponse } from './misreads/time.js';
import { checkResponse } from './misreads/responses.js';
import { checkSum } from './misreads/sums.js';
import { checkComments, checkDeadTime, checkDivisors, checkEntries, checkRoot } from './misreads/suspicious.js';
import { checkUnit } from './misreads/units.js';

/** Langium's acceptor gets each diagnostic as its data. */
function all<Node extends AstNode>(...checks: readonly ((node: Node, accept: Accept) => void)[]): ValidationCheck<Node> {
  return (checked, accept) => {
    const own: Accept = (found, node: AstNode = checked) =>
      accept(found.severity === 'error' ? 'error' : 'warning', found.message, { node, code: found.code, data: found });
    for (const check of checks) check(checked, own);
  };
}

export class PrealChecks extends ValidationRegistry {
  constructor(services: LangiumCoreServices) {
    super(services);
    this.register<PrealAstType>({
      File: all(checkDuplicates, checkComments),
      System: all(checkDomain),
      Form: all(checkDomain),
      Realize: all(checkTarget),
      Block: all(checkDuplicates, checkMembers, checkOneWay, checkInitialValues),
      Unknowns: all(checkUnknowns),
      Option: all(checkConstant),
      Delay: all(checkDelayLength),
      Equation: all(checkLeftSide, checkLinear),
      Output: all(checkLeftSide, checkLinear),
      Flow: all(checkFlow, checkConstant),
      Field: all(checkField, checkConstant, checkResponse, checkTimeResponse),
      Term: all(
        checkUnit,
        checkOperators,
        checkDivision,
        checkEuler,
        checkDivisors,
        checkDeadTime,
        checkRoot,
        checkSum,
        checkDelayAsGain,
      ),
      Factor: all<Factor>(checkName, checkDelayLength),
      Exponent: all(checkName, checkPrime),
      Call: all(checkCall),
      Row: all(checkRow, checkEntries),
    });
  }

  /** Langium would make each check a promise. These run at once, so that a caller needs none. */
  protected override wrapValidationException(check: ValidationCheck<AstNode>): ValidationCheck<AstNode> {
    return check;
  }
}
