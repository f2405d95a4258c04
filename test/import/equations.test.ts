import { describe, expect, test } from 'vitest';
import { importModel } from '../../server/src/import/index.js';
import { marks } from '../language/model.js';
import { errorsOf, expectValue, remarksOf, textOf } from './imported.js';

const lines = (...each: string[]) => each.join('\n');
const nonmem = (routines: string, pk: string, rest = '') =>
  `$PROBLEM\n$SUBROUTINES ${routines}\n$PK\n${pk.replaceAll('; ', '\n')}\n${rest}`;
const deSolve = (body: string, rest: string) => `f <- function(t, y, p) {\n${body}\n}\n${rest}`;
const WITH = 'with(as.list(c(y, p)), {\n dA <- -k*A\n list(dA)\n})';

describe('the transfer from the dose to the output', () => {
  test.each([
    ['m <- rxode2({\n k <- 2; v <- 4\n d/dt(a) <- -k*a\n f(a) <- 0.5; alag(a) <- 3\n cp <- a/v\n})', '0.125exp(-3s)/(s + 2)'],
    ['ode <- "\n d/dt(a) = -k*a;\n"\nm <- RxODE(ode)\ntheta <- c(k = 2)', '1/(s + 2)'],
    ['m <- rxode2({ cmt(b); d/dt(a) ~ b - a; d/dt(b) ~ -2*b; y = a })', '1/((s + 1)(s + 2))'],
    [
      lines(
        'f <- function() {\n ini({ k <- c(0, 2, 9); v <- fix(4); sex <- 1; a + b ~ c(1, 0, 1); sd <- 1 })',
        ' model({\n if (sex == 1) {\n ke <- k*exp(a)\n } else {\n ke <- 7\n }\n d/dt(x) <- -ke*x\n cp <- x/(v + b)\n cp ~ add(sd)\n })\n}',
      ),
      '0.25/(s + 2)',
    ],
    ['$PARAM W = 80\n$CMT A\n$MAIN\nbool b = 5, c = W > 70, d = true;\nd = 0.5;\n$ODE\ndxdt_A = -(b + c + d)*A;', '1/(s + 3)'],
    ['$CMT A\n$MAIN\nbool b = 1, c = 1, d = 1;\nb += 1;\nc -= 1;\nd *= 0.5;\n$ODE\ndxdt_A = -(b + 2*c + 4*d)*A;', '1/(s + 5)'],
    ['f <- function() {\n ini({ ka <- 3; cl <- 8; v <- 4 })\n model({ linCmt() ~ add(sd) })\n}', '0.75/((s + 3)(s + 2))'],
    [
      '$PARAM K = 2, V = 2*2\n$CMT A\n$MAIN\nF_A = 0.5;\nALAG_A = 3;\n$ODE dxdt_A = -K\n*A;\n$TABLE capture CP = A/V*(1 + EPS(1));',
      '0.125exp(-3s)/(s + 2)',
    ],
    [
      lines(
        '[ PARAM ] @annotated\nCL : 8 : Clearance\nV : 4 : Volume\nVMAX : 0 : Off\n[ CMT ] @annotated\nCENT : Blood',
        '[ OMEGA ] @labels ECL\n0.1\n[ GLOBAL ]\n#define CP (CENT/V)\n[ MAIN ] double c = CL > 5 ? CL*exp(ECL) : 1;',
        '[ ODE ] dxdt_CENT = -(c + VMAX/(1 + CP))*CP;\n[ CAPTURE ] CP c',
      ),
      '0.25/(s + 2)',
    ],
    [
      "code <- '\n$PARAM CL = 8, V = 4, KA = 3\n$PKMODEL cmt = \"GUT CENT\", depot = TRUE\n$CAPTURE CENT\n'\nm <- mcode('m', code)",
      '3/((s + 3)(s + 2))',
    ],
    ['$PLUGIN autodec nm-vars\n$THETA 2 0.5\n$CMT A1\n$PK\nF1 = THETA(2);\n$DES\nDADT(1) = -THETA1*A(1);', '0.5/(s + 2)'],
    [
      nonmem('ADVAN1', 'K = THETA(2); S1 = THETA(3); F1 = 5D-1; ALAG1 = 3', '$THETA 9 FIX (0 2)\n(1, 4, INF)'),
      '0.125exp(-3s)/(s + 2)',
    ],
    [nonmem('ADVAN2 TRANS2', 'CL = 8; V = 4; KA = 3; SC = V', '$ERROR\nY = LOG(F) + EPS(1)'), '0.75/((s + 3)(s + 2))'],
    [nonmem('ADVAN3', 'K = 1; K12 = 2; K21 = 3'), '(s + 3)/(s^2 + 6s + 3)'],
    [nonmem('ADVAN3 TRANS3', 'CL = 6; V = 6; Q = 12; VSS = 10'), '(s + 3)/(s^2 + 6s + 3)'],
    [nonmem('ADVAN3 TRANS4', 'CL = 6; V1 = 6; Q = 12; V2 = 4'), '(s + 3)/(s^2 + 6s + 3)'],
    [nonmem('ADVAN3 TRANS5', 'AOB = 3; ALPHA = 5; BETA = 1'), '0.75/(s + 5) + 0.25/(s + 1)'],
    [nonmem('ADVAN4 TRANS6', 'KA = 7; K32 = 2; ALPHA = 5; BETA = 1'), '7(s + 2)/((s + 7)(s + 5)(s + 1))'],
    [nonmem('ADVAN11 TRANS6', 'K21 = 4; K31 = 2; ALPHA = 5; BETA = 3; GAMMA = 1'), '(s + 4)(s + 2)/((s + 5)(s + 3)(s + 1))'],
    [nonmem('ADVAN11 TRANS4', 'CL = 2; V1 = 2; Q2 = 4; V2 = 1; Q3 = 6; V3 = 3'), '1/(s + 6 - 8/(s + 4) - 6/(s + 2))'],
    [
      nonmem('ADVAN12 TRANS4', 'KA = 7; CL = 2; V2 = 2; Q3 = 4; V3 = 1; Q4 = 6; V4 = 3'),
      '7/(s + 7)/(s + 6 - 8/(s + 4) - 6/(s + 2))',
    ],
    [nonmem('ADVAN12', 'KA = 7; K = 1; K23 = 2; K32 = 4; K24 = 3; K42 = 2'), '7/(s + 7)/(s + 6 - 8/(s + 4) - 6/(s + 2))'],
    [nonmem('ADVAN5', 'K21 = 3; K1T0 = 2', '$MODEL COMP=(BLOOD, DEFOBS) COMP=(GUT DEFDOSE)'), '3/((s + 3)(s + 2))'],
    [
      nonmem(
        'ADVAN13',
        'k = 1; IF (THETA(2).GT.1.AND.K/=2) THEN; K = 2; ELSE; K = 9; ENDIF',
        '$MODEL NCOMP=1\n$DES DADT(1) = &\n -K*A(1)\n$THETA (2)x2',
      ),
      '1/(s + 2)',
    ],
    ["x' = -2x + u\ny = x/4", '0.25/(s + 2)'],
    ['dx/dt = -k*x(t) + 3*inflow(t)\nk = 2', '3/(s + 2)'],
    [
      'PK:\ndepot(target = A, Tlag, p = 0.5)\nEQUATION:\nTlag = 3 ; hours\nddt_A = -2*A\nCc = A/4\nOUTPUT:\noutput = {Cc}',
      '0.125exp(-3s)/(s + 2)',
    ],
    ["@dynamics begin\n Central' = -2*Central + u\nend", '1/(s + 2)'],
  ])('of %j', (text, value) => expectValue(text, value));
});

describe('the course from the initial values', () => {
  test.each([
    [deSolve(WITH, 'k <- 9\node(c(A = 5), 0:9, f, c(k = 2))'), '5/(s + 2)'],
    [
      deSolve(WITH, 'k <- 2; dose <- 5\ny0 <- c(A = dose)\nout <- lsoda(func = f, y = y0, times = 0:9, parms = NULL)\nk <- 9'),
      '5/(s + 2)',
    ],
    [deSolve(WITH, 'start <- c(A = 5); rates <- list(k = 9); rates$k <- 2'), '5/(s + 2)'],
    [
      deSolve('return(list(c(-p["k"]*y[1], y[1] - p[2]*y[2])))', 'ode(c(5, rep(0, 1)), 0:9, f, c(k = 2, 3))'),
      '[5/(s + 2); 5/((s + 2)(s + 3))]',
    ],
    [deSolve('dy <- numeric(1)\nA <- y[1]\ndy[1] <- -p$k*A\nlist(dy, c = A/4)', 'ode(5, 0:9, f, list(k = 2))'), '1.25/(s + 2)'],
    // The position decides whose derivative it is, not the name.
    [
      deSolve('with(as.list(y), { dA <- -A; dB <- 2*B\n list(c(-dB, dA)) })', 'ode(c(B = 5, A = 0), 0:9, f, 0)'),
      '[5/(s + 2); 0]',
    ],
    ['model m\n J1: A -> 2 B; k*A\n B => ; 3*B\n A = 5; k = 2\nend', '[5/(s + 2); 20/((s + 2)(s + 3))]'],
    ['$S -> A; 2*S\nA -> ; A\nS = 3; A = 5', '[6/(s + 1), 5/(s + 1)]'],
    ['dA <- -k*A\nk <- 2\nA <- 5', '5/(s + 2)'],
    ['$PARAM K = 2\n$INIT A = 1\n$MAIN A_0 = 5;\n$ODE dxdt_A = -K*A;', '5/(s + 2)'],
    [nonmem('ADVAN1', 'K = 2; IF (A_0FLG.EQ.1) A_0(1) = 5'), '5/(s + 2)'],
  ])('of %j', (text, value) => expectValue(text, value));
});

describe('a form', () => {
  test.each([
    ['DADT(1) = -K12*A(1)\nDADT(2) = K12*A(1) - k20*A(2)', 'K12, k20'],
    ['A -> B; k1*A\nB -> ; k2*B', 'k1, k2'],
    [nonmem('ADVAN1', 'K = THETA(1)*WT/70', '$THETA 2'), 'WT'],
    [nonmem('ADVAN1', 'K = THETA(1)*(WT/70)**0.75', '$THETA 2'), 'K'],
    [nonmem('ADVAN1', 'K = 2; IF (SEX.EQ.1) K = 3'), 'K'],
    ['m <- rxode2({ ka <- exp(lka + eta.ka); d/dt(a) <- -ka*a })', 'ka'],
    [deSolve('list(c(-p["k"]*y[1], y[1] - p[2]*y[2]))', ''), 'k, p2'],
  ])('is made of %j', (text, unknowns) => {
    expect(textOf(text)).toContain(`{\n  unknown ${unknowns}\n`);
    expect(marks(textOf(text))).toEqual([]);
  });

  test('is not needed where the file has the values', () => {
    expect(importModel("x' = -k*x", ['k'])).toMatchObject({ text: expect.stringContaining("system Model {\n  x' = -k*x") });
  });
});

test.each([
  ['m <- rxode2({ d/dt(a) <- -2*exp(eta.k)*a })', /Random effects/],
  ['m <- rxode2({ d/dt(a) <- 3 - a })', /constant.*Hold it at 1/],
  ['m <- rxode2({ d/dt(a) <- -a; dur(a) <- 2 })', /duration/],
  ['m <- rxode2({ d/dt(a) <- -a; effect <- a/(1 + a) })', /effect is left out.*not linear/],
  ['m <- rxode2({ g <- 1; d/dt(a) <- -ifelse(g > 0, 1, 2)*a })', /decided with the present g/],
  [nonmem('ADVAN1', 'K = THETA(1)', '$THETA 2'), /initial estimates/],
  ["s' = -s", /s is named s_1/],
])('%j gets a note', (text, note) => expect(remarksOf(text).join('\n')).toMatch(note));

test.each([
  ['d/dt(a) = -a\nd/dt(b) = a - v*b/(k + b)', /^2: .*not linear: it divides/],
  ['c = a*b\nd/dt(a) = -c\nd/dt(b) = c', /^1: a\*b is not linear/],
  ["k = 2\nx' = -k*t*x", /^2: .*depends on t.*not linear/],
  ["x' = -x\nx'' = 2", /^2: .*x''/],
  ["x' = -x\nx' = -2*x", /^2: .*already/],
  ["x' = -x(t - 1)", /^1: x\(…\)/],
  ["x' = -1/2x", /^1: .*brackets/],
  ["x' = -x\n + 2*y", /^2: .*not understood/],
  ['dxdt <- -K %*% x', /^1: "%"/],
  ["x' = -k*x\nk = 5% per day", /^2: "%"/],
  ["x' = -1//2*x + u", /^1: "\/"/],
  [deSolve('k <- 5\nwith(as.list(p), { k <- 3 })\nlist(-k*y[1])', 'ode(5, 0:9, f, c(j = 1))'), /^3: .*forgets/],
  ['A + B -> C; k*A*B', /^1: .*not linear/],
  ['A -> B; k*A\nat (time > 2): k = 3', /^2: An event/],
  ['A -> B; k*A\nk = 2*A', /^2: .*first value/],
  ['m <- rxode2({\n d/dt(a) <- -a\n if (t > 2) a <- 0\n})', /^3: .*event/],
  ['m <- rxode2({\n k <- 1\n if (a > 2) k <- 2\n d/dt(a) <- -k*a\n})', /^3: .*not linear/],
  ['m <- rxode2({\n d/dt(a) <- -k*a\n k <- 2\n})', /^2: k is used before/],
  ['m <- rxode2({\n d/dt(a) <- transit(n, mtt) - a\n})', /^2: transit/],
  ['m <- rxode2({ d/dt(a) <- -k*a })\na <- c(k = 1)\nb <- c(k = 2)', /^3: .*several values/],
  ['f <- function() { ini({ k <- 1 }); model({ d/dt(a) <- -k*a }) }\nf |> ini(k = 2)', /^2: .*afterwards/],
  ['$PARAM W = 35\n$CMT A\n$ODE\ndxdt_A = -pow(W/70, 3/4)*A;', /^4: .*whole numbers/],
  ['m <- rxode2({\n cl <- 1; v <- 2; q <- 3; q2 <- 4; v3 <- 5; vp <- 6\n cp <- linCmt()\n})', /^3: .*not clear/],
  ['m <- rxode2({\n k <- 1; v <- 2; k12 <- 3; k31 <- 4\n cp <- linCmt()\n})', /^3: .*not clear/],
  ['$CMT A\n$MAIN\nint k = 2.5;\n$ODE\ndxdt_A = -k*A;', /^3: .*whole number/],
  ['$CMT A\n$MAIN\nbool b = 1;\n$ODE\ndouble b = 3;\ndxdt_A = -b*A;', /^5: b .*another type/],
  ['$PARAM K = 1\n$CMT A\n$MAIN\nbool b = 1;\nif (K > 0) { int b = 2; }\nb = 3;\n$ODE\ndxdt_A = -b*A;', /^5: b .*another type/],
  ['$CMT A\n$MAIN\nbool b = 1;\nb /= 2;\n$ODE\ndxdt_A = -b*A;', /^4: .*whole number/],
  ['$CMT A\n$MAIN\ndouble k = A;\n$ODE\ndxdt_A = -k;', /^3: .*records/],
  ['$CMT A\n$MAIN\ndouble k = 1;\n$ODE\nk = 2*k;\ndxdt_A = -k*A;', /^5: .*each step/],
  ['$CMT A\n$ODE\ndxdt_A = -A;\n$EVENT\nevt::bolus(self, 100, 1);', /^4: An event/],
  [nonmem('ADVAN10', 'VM = 1; KM = 2'), /^2: .*not linear/],
  [nonmem('ADVAN3 TRANS4', 'CL = 1; V = 2; Q = 3; V2 = 4'), /^2: .*needs V1/],
  [nonmem('ADVAN1', 'K = 1; IF (TIME.GT.24) K = 2'), /^5: .*TIME.*not linear/],
  [nonmem('ADVAN1', 'K = THETA(1)', '$THETA 1,5x'), /^5: .*\$THETA/],
  ['$PROBLEM\n$PRED\nY = THETA(1)', /^2: \$PRED/],
  [deSolve(WITH, 'ode(c(A = 5), 0:9, f, c(k = 2), events = list(data = doses))'), /^7: An event/],
  [deSolve(WITH, 'p <- c(k = 2)\nfor (i in 1:2) p["k"] <- i\node(c(A = 5), 0:9, f, p)'), /^8: .*could change p/],
  [deSolve(WITH, 'ode(c(A = 5, B = 1), 0:9, f, c(k = 2))'), /1 derivatives for 2 states/],
  [deSolve('if (t > 1) return(list(0))\nlist(-y[1])', 'ode(5, 0:9, f, 0)'), /^2: .*condition/],
  [deSolve('list(p %*% y)', 'ode(c(5, 0), 0:9, f, 0)'), /^2: "%\*%"/],
])('%j is refused', (text, error) => expect(errorsOf(text)[0]).toMatch(error));

test.each([
  ['{\n "cells": []\n}', 'Jupyter'],
  ['model Tank\n Real h;\nequation\n der(h) = -h;\nend Tank;', 'Modelica'],
  ['METHOD RK4\nd/dt(A) = -k*A\nINIT A = 1', 'Berkeley Madonna'],
  ['functions {\n vector f() { }\n}', 'Stan'],
  ['MATLAB 5.0 MAT-file\0\0', 'MATLAB data'],
])('%j is named as a format that is not read', (text, name) => expect(errorsOf(text)).toEqual([expect.stringContaining(name)]));

describe('a script around the model', () => {
  const rxode = 'm <- rxode2({\n d/dt(a) <- -3*a\n d/dt(b) <- 3*a - 2*b\n y <- b\n})\n';
  const mrgsolve = "code <- '\n$CMT a b\n$ODE dxdt_a = -3*a; dxdt_b = 3*a - 2*b;\n$CAPTURE b\n'\n";

  test.each([
    [`${rxode}e <- et(amt = 100, cmt = "b") %>% et(0:24, cmt = "a")`, '1/(s + 2)'],
    [`${rxode}e$add.dosing(dose = 100,\n dosing.to = 2)`, '1/(s + 2)'],
    [`${rxode}e <- et(amt = 100) %>% et(amt = 5, cmt = 2)`, '[3/((s + 3)(s + 2)), 1/(s + 2)]'],
    [`${mrgsolve}mcode("m", code) %>% ev(amt = 100, cmt = 2)`, '1/(s + 2)'],
  ])('says where the dose goes in %j', (text, expected) => expectValue(text, expected));

  test('gets a note where that is not understood', () => {
    expect(remarksOf(`${rxode}e <- et(amt = 100, cmt = site)`).join()).toContain('a dose to site');
  });
});

describe("the values that rxode2's solver gets", () => {
  const model = (lines: string) => `m <- rxode2({\n ${lines}\n d/dt(a) <- -k*a\n})\n`;
  const withEstimates = 'm <- function() {\n ini({ k <- c(0, 2, 9) })\n model({ d/dt(a) <- -k*a })\n}\n';

  test.each([
    `${model('k <- 2')}rxSolve(m, params = c(k = 3), events = e)`,
    `${model('k = 2e0')}p <- c(k = 3)\nm$solve(p, e)`,
    `${model('k <- 2')}m |> rxParams(c(k = 3)) |> rxSolve(e)`,
    `${withEstimates}rxSolve(m, e, params = list(k = 3))`,
    `${model('')}p <- c(k = 3)\nrxSolve(m, p, e)\np["k"] <- 9`,
    `${model('')}p <- c(k = 3)\nq <- c(k = 9)\nrxSolve(m, p, e)`,
    `${model('k <- 3')}rxSolve(m, e, scale = c(a = 40))`,
    `${model('k <- 3')}volumes <- c(a = 40)\nrxSolve(m, e, scale = volumes)`,
  ])('are the parameters in %j', (text) => expectValue(text, '1/(s + 3)'));

  test.each([
    [`${model('k <- 6/2')}rxSolve(m, c(k = 9), e)`, /other values for k/],
    [`${model('k <- 1; k <- 3')}rxSolve(m, c(k = 9), e)`, /other values for k/],
    [`${model('k <- 3')}p <- c(k = 9)\nrxSolve(m, e)`, /other values for k/],
    [`${model('k <- 3; a(0) <- 1')}rxSolve(m, e, inits = c(a = 9))`, /other values for a\(0\)/],
    [`${model('k <- 3')}rxSolve(m, e, params = fit$theta)`, /params is not understood/],
    [`${model('k <- 3')}rxSolve(m, data.frame(k = 9), e)`, /data.frame\(k = 9\) is not understood/],
    [`${model('k <- 3')}p <- c(k = 9)\nfor (i in 1:2) { p["k"] <- i; rxSolve(m, p, e) }`, /p is not understood/],
    [`${model('k <- 2')}rxSolve(m, c(k = 3), e)\nrxSolve(m, c(k = 9), e)`, /gets on line 5/],
  ])('get a note where they do not count in %j', (text, note) => {
    expectValue(text, '1/(s + 3)');
    expect(remarksOf(text).join('\n')).toMatch(note);
  });
});

describe('what people write beside the equations', () => {
  test('a comment that starts as a per cent or a fraction would', () => {
    expectValue("x1' = -k*x1% per hour\nk = 2 % per hour\nx1(0) = 5 //2 tablets", '5/(s + 2)');
  });

  test('an estimate with its bounds inside log', () => {
    const text = 'f <- function() {\n ini({ lk <- log(c(0, 2, 9)) })\n model({ d/dt(x) <- -exp(lk)*x })\n}';
    expect(textOf(text)).toContain('let lk = ln(2)');
  });

  test('square brackets for concentrations', () => {
    expectValue('d[A]/dt = -k1[A]\nd[B]/dt = k1 [A] - 2[B]\nk1 = 3\n[A]0 = 1\ny = [B]', '3/((s + 3)(s + 2))');
  });

  test('a unit, which is no unknown', () => {
    expect(errorsOf('dA/dt = -k*A\nk = 1.2 /h')).toEqual([expect.stringMatching(/^2: h seems to be a unit/)]);
    expectValue('dh/dt = u - h\ny = 2 h', '2/(s + 1)');
  });
});
