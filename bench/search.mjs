/** `general` on the transfers of random positive systems. */
import { median, ms, report } from './measure.mjs';
import { core, randomSystem, range } from './models.mjs';

function search(orders, ports, count) {
  const random = core.seededRandom(Number(process.env.PREAL_SEED ?? 1) + 100 * ports + orders[0]);
  const results = orders.flatMap((order) =>
    range(count).map((k) => {
      const system = randomSystem(random, { domain: k % 2 ? 'discrete' : 'continuous', order, ports });
      const target = { kind: 'transfer', transfer: core.transferOf(system) };
      const start = performance.now();
      const verdict = core.solve(target, { form: 'general', options: {} });
      return {
        time: performance.now() - start,
        isRealized: verdict.status === 'realized',
        isLow: verdict.system && core.orderOf(verdict.system) <= order,
      };
    }),
  );
  const time = median(results.map((result) => result.time));
  const [realized, low] = ['isRealized', 'isLow'].map((key) => results.filter((result) => result[key]).length);
  return { time, figure: `${ms(time)}; ${realized}/${results.length} realized, ${low} at their order` };
}

export function benchSearch() {
  const small = search([3, 4, 6, 8, 12], 1, 20);
  report('general, orders 3 to 12, median', small.figure, 'under 50 ms', small.time < 50);
  for (const order of [12, 20, 30]) report(`general, order ${order}, median`, search([order], 1, 20).figure);
  report('general, 2 inputs and outputs, orders 3 to 6, median', search([3, 4, 6], 2, 20).figure);
}
