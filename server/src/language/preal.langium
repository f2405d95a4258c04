grammar Preal

// Spaces and line ends carry meaning, so the tokens come from syntax/layout.ts. It also reports each syntax error
// and hands over the text at fault as one UNREADABLE token, so that the parser always sees a whole model.

entry Model:
    (statements+=Statement | ';')*;

Statement:
    Let | System | Realize;

Let:
    'let' name=ID '=' value=Expression;

System:
    domain=('continuous' | 'discrete') 'system' name=ID block=Block;

Realize:
    'realize' target=ID
    ('as' form=ID)?
    ('with' options+=Option (',' options+=Option)*)?
    (unreadable?=UNREADABLE)?
    (block=Block)?;

Option:
    name=ID ('=' value=Expression)?;

Block:
    '{' (members+=Member | ';' | unreadable+=UNREADABLE)* '}';

Member:
    Let | Delay | Field;

Delay:
    'delay' name=ID ('=' value=Expression)?;

// transfer, sample, A, B0, ...
Field:
    name=FIELD '=' value=Expression;

// A flat list, so that a long sum is no deep tree. syntax/lower-expression.ts applies the precedence.
Expression:
    (operands+=Operand)+ | unreadable?=UNREADABLE;

// An operand without an operator starts a term if it has a sign, and is otherwise a factor written without `*`.
Operand:
    (operator=OPERATOR)? (signs+=SIGN)*
    ( number=NUMBER
    | name=ID
    | callee=FUNCTION '(' (arguments+=Expression (',' arguments+=Expression)*)? ')'
    | '(' inner=Expression ')'
    | matrix=Matrix
    | table=TABLE
    | deep=DEEP
    )
    (suffixes+=SUFFIX)*;

Matrix:
    '[' (rows+=Row | ';' | ROW_BREAK)* ']';

Row:
    entries+=Expression (separators+=(',' | GAP) (entries+=Expression)?)*;

// The patterns show the usual spelling; syntax/scanner.ts also reads the typographic ones.
terminal FUNCTION: /(tf|zpk|eye|zeros|diag|exp)(?=\()/;
terminal FIELD: /[_a-zA-Z]\w*(?= *=)/;
terminal ID: /[_a-zA-Z]\w*/;
terminal NUMBER returns string: /(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?/;
terminal SIGN: /[-+]/;
terminal OPERATOR: /\*\*|[*\/^]/;
terminal SUFFIX: /'|⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/;
// A large matrix of plain numbers is one token, which saves a node for each entry.
terminal TABLE: /\[[-+\d.eE\/,;\s]+\]/;
// So are deeply nested brackets, which are parsed on their own: all at once they would overflow the stack.
terminal DEEP: /[(\[].*[)\]]/;
// These two have no text: they stand where a space or a line end separates entries.
terminal GAP: / /;
terminal ROW_BREAK: /\n/;
terminal UNREADABLE: /.+/;

hidden terminal ML_COMMENT: /\/\*[\s\S]*?\*\//;
hidden terminal SL_COMMENT: /(\/\/|[%#])[^\n\r]*/;
hidden terminal ELLIPSIS: /\.\.\./;
