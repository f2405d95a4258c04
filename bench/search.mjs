/** `general` on the transfers of random positive systems. */
import { median, ms, report } from './measure.mjs';
import { core, randomSystem, range, withDelayedFlows } from './models.mjs';

function search(orders, ports, count, flows = 0) {
  const random = core.seededRandom(Number(process.env.PREAL_SEED ?? 1) + 100 * ports + orders[0]);
  const results = orders.flatMap((order) =>
    range(count).map((k) => {
      const plain = randomSystem(random, { domain: k % 2 && !flows ? 'discrete' : 'continuous', order, ports });
      const system = withDelayedFlows(random, plain, flows);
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
  for (const flows of [1, 2, 3])
    report(`general, delayed flows: ${flows}, orders 3 to 5, median`, search([3, 4, 5], 1, 20, flows).figure);
}
