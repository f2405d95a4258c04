// A model for each shape of export. Each transfer is written so that both Preal and mathjs read it.
const model = (name, domain, transfer, form, more = {}) => ({
  name,
  domain,
  transfer,
  form,
  matlab: name,
  python: name,
  ...more,
});

export const MODELS = [
  model('Plant', 'continuous', '(2*s^3 + 15*s^2 + 32*s + 24)/(s^3 + 6*s^2 + 11*s + 6)', 'bidiagonal'),
  model('Stock', 'discrete', '[(z + 0.3)/(z^2 - 0.2*z - 0.1), 1/(z - 0.7)]', 'companion', { sample: 0.5 }),
  model('Thirds', 'discrete', '[1/(3*z - 1), 2; 1/(7*z - 2), 1/(3*z - 1)]', 'general'),
  model('Rounded', 'continuous', '(s + 2)/(s^2 + 3*s + 1)', 'gilbert'),
  model('Gain', 'continuous', '[2, 1/3]', 'general'),
  model('SampledGain', 'discrete', '[2; 3]', 'general', { sample: 2 }),
  model('Lead', 'continuous', '2*s + 1 + 1/(s + 1)', 'descriptor'),
  model('Ahead', 'discrete', 'z^2 + 1/(z - 0.5)', 'descriptor', { sample: 0.1 }),
  model('Singular', 'discrete', '(z^3 + 2*z^2 + z + 2)/(z - 3)', 'singular'),
  model('Recycle', 'continuous', 'exp(-1.5*s)/(s + 2 - exp(-0.5*s)) + 2*exp(-1*s)', 'delayed'),
  model('Pipe', 'continuous', '3*exp(-2*s)', 'general'),
  model('Wide', 'continuous', '1/(s + 1)^12', 'bidiagonal'),
  model('Cubic', 'polynomial', 's^3 + 9*s^2 + 25*s + 17', 'metzler'),
  model('end', 'continuous', '1/(s + 1)', 'general', { matlab: 'end_' }),
  model('ss', 'continuous', '1/(s + 2)', 'general', { matlab: 'ss_' }),
  model('lambda', 'continuous', '1/(s + 3)', 'general', { python: 'lambda_' }),
  model('λ', 'continuous', '1/(s + 4)', 'general', { matlab: 'lambda_2' }),
  model('np', 'continuous', '1/(s + 5)', 'general', { python: 'np_' }),
  model('Plant_A', 'continuous', '1/(s + 6)', 'general'),
  model('Бак', 'continuous', '1/(s + 7)', 'general', { matlab: 'u411u430u43a' }),
];

/** Each line would stop a script if it were ever read as code. */
const COMMENT = '/*\n{\ncoding: nonsense\nerror("ran"); raise SystemExit(1) \\undefined $ 水\n*/';

function declare({ name, domain, transfer, sample }) {
  if (domain === 'polynomial') return `let ${name} = ${transfer}`;
  return `${COMMENT}\n${domain} system ${name} {\n${sample ? `sample = ${sample}\n` : ''}transfer = ${transfer}\n}`;
}

export const SOURCE = MODELS.map((each) => `${declare(each)}\nrealize ${each.name} as ${each.form}\n`).join('\n');
