/** The measured points with the model's response through them, and the residuals below. */
import { indices } from '../../../algebra/lists.js';
import { attempt } from '../../../algebra/steps.js';
import { residualsOf, whyNotMeasurable } from '../../../systems/measurements.js';
import type { Measurements } from '../../../systems/measurements.js';
import { responseOf } from '../../../systems/response/at-times.js';
import type { Curve } from '../../../systems/response/simulate.js';
import type { AnySystem } from '../../../systems/state-space.js';
import { STEPS_TO_MEASURE } from '../../fit.js';
import type { Report } from '../../report.js';
import { markup, remark, section } from '../html.js';
import type { Html } from '../html.js';
import { axisOf, chart, intervalOf, LARGEST_DRAWN, logarithmicAxis, MARGINS, semilogChoice, stretched } from './chart.js';
import type { Axes, Axis } from './chart.js';
import { curvePath, figure, placed, TITLES } from './curves.js';
import type { Series } from './curves.js';
import { legend } from './legend.js';

/** More would hide each other, and the page is drawn again on each edit. */
const [MOST_POINTS, MOST_OUTPUTS] = [600, 6];
const CURVE_POINTS = 240;
/** An axis is logarithmic where the middle one of its positive values is below this share of the largest. */
const CROWDED = 0.02;
/** How far the response may stretch the scale of the measurements. */
const MOST_STRETCH = 2;

interface Drawn {
  readonly points: Curve;
  readonly curve: Curve;
  readonly residuals: Curve;
}

/** Times that were chosen on a logarithmic scale would crowd at the left of a linear one. */
function timeAxis({ times, domain }: Measurements): Axis {
  const [positive, last] = [times.filter((time) => time > 0), times[times.length - 1]];
  const isCrowded = domain === 'continuous' && positive[positive.length >> 1] < CROWDED * last;
  return isCrowded
    ? axisOf('x', [positive[0] / MARGINS.factor, last * MARGINS.factor], true)
    : axisOf('x', intervalOf([last], MARGINS.pointTimes));
}

/** Undefined where it would hide a value below 0. A value of 0, as at the time of a dose, lies below the frame. */
function semilogAxis(drawn: readonly Drawn[]): Axis | undefined {
  const values = drawn.flatMap(({ points }) => points.flatMap(([, value]) => (value === 0 ? [] : value)));
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return low > 0 && high > 0 ? logarithmicAxis(low, high) : undefined;
}

function valueAxis(drawn: readonly Drawn[]): Axis {
  const values = drawn.flatMap(({ points }) => points.map(([, value]) => value));
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const near = drawn.flatMap(({ curve }) =>
    curve.flatMap(([, value]) => (Math.abs(value) <= MOST_STRETCH * Math.max(high, -low) ? value : [])),
  );
  return axisOf('y', intervalOf([...values, ...near], MARGINS.values));
}

function dots({ style, curve }: Series, axes: Axes): Html {
  const marks = placed(curve, axes).map(([across, up]) => markup`M${across.toFixed(2)} ${up.toFixed(2)}h0`);
  return markup`<path class="heads ${style}" d="${marks}"/>`;
}

function curveTimes({ domain, times }: Measurements, { place, isLogarithmic }: Axis): Float64Array {
  const last = times[times.length - 1];
  const even = indices(CURVE_POINTS + 1).map((k) =>
    isLogarithmic ? place.invert((100 * k) / CURVE_POINTS) : (last * k) / CURVE_POINTS,
  );
  return Float64Array.from(domain === 'discrete' ? new Set(even.map(Math.round)) : even);
}

function drawnOf(report: Report, measurements: Measurements, system: AnySystem | undefined, x: Axis): Drawn[] {
  const { times, outputs } = measurements;
  const [delay, grid] = [report.delay?.length, curveTimes(measurements, x)];
  const model =
    system && !whyNotMeasurable(system, delay)
      ? attempt(STEPS_TO_MEASURE, () => ({
          response: responseOf(system, delay, { ...measurements, times: grid }),
          residuals: residualsOf(measurements, system, delay),
        }))
      : undefined;
  const stride = Math.ceil(times.length / MOST_POINTS);
  const rows = indices(times.length).filter((row) => row % stride === 0);
  return outputs.slice(0, MOST_OUTPUTS).map((values, output) => ({
    points: rows.map((row) => [times[row], values[row]]),
    curve: model ? Array.from(grid, (time, k) => [time, model.response[output * grid.length + k]]) : [],
    residuals: model
      ? rows.map((row) => [times[row], model.residuals[output][row] / (report.request.options.relative ? values[row] : 1)])
      : [],
  }));
}

export function measuredPlots(report: Report, measurements: Measurements, system: AnySystem | undefined): Html {
  const { times, outputs, signal, domain } = measurements;
  const [x, isRelative] = [timeAxis(measurements), Boolean(report.request.options.relative)];
  const drawn = drawnOf(report, measurements, system, x);
  const given = report.headings?.values ?? report.names?.outputs;
  const names = drawn.map((_, k) => given?.[k] ?? (outputs.length > 1 ? `output ${k + 1}` : 'measured'));
  const [timeLabel, y] = [report.headings?.time || (domain === 'discrete' ? 'step' : 'time'), semilogAxis(drawn)];
  const [points, curves, residuals] = (['points', 'curve', 'residuals'] as const).map((part) =>
    drawn.map((each, k): Series => ({ label: names[k], style: `series-${k}`, curve: each[part] })),
  );
  const title = given?.length === 1 ? `${TITLES[signal]}: ${given[0]}` : TITLES[signal];
  const residualTitle = isRelative ? 'Relative residuals' : 'Residuals';
  const response = (style: string, axes: Axes): Html => {
    const shapes = points.map((series, k) => [curvePath(curves[k], axes), dots(series, axes)]);
    return markup`<div class="${style}">${chart('response', title, timeLabel, axes, stretched(shapes))}</div>`;
  };
  const sizes = drawn.flatMap(({ residuals }) =>
    residuals.flatMap(([, value]) => (Math.abs(value) < LARGEST_DRAWN ? [value, -value] : [])),
  );
  const below = { x, y: axisOf('y', intervalOf(sizes, MARGINS.residuals)) };
  const marks = stretched(residuals.map((series) => dots(series, below)));
  const errors = markup`<div class="only">${chart('response residuals', residualTitle, timeLabel, below, marks)}</div>`;
  const figures = [
    figure(title, points, [response('only', { x, y: valueAxis(drawn) }), y && response('semilog', { x, y })]),
    sizes.length > 0 && figure(residualTitle, residuals, errors),
  ];
  const remarks = [
    times.length > MOST_POINTS && `The plots show ${drawn[0].points.length} of the ${times.length} rows.`,
    outputs.length > MOST_OUTPUTS && `The plots show ${MOST_OUTPUTS} of the ${outputs.length} outputs.`,
    x.isLogarithmic && times[0] === 0 && 'The logarithmic axis leaves out the values at time 0.',
  ];
  const keys = outputs.length > 1 && legend(names.map((name, k) => [`series-${k}`, name]));
  // Relative residuals are equal distances on a logarithmic axis.
  const choice = y && semilogChoice(isRelative && y.interval[0] < CROWDED * y.interval[1]);
  return section(
    'Measurements',
    [markup`<div class="measured">${figures}</div>`, keys, remarks.map((text) => text && remark(text))],
    choice,
  );
}
