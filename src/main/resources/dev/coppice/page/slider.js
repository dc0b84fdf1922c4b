import { byId, readAmount } from './dom.js';
import { amount, count, millionths, ratio, rounded } from './format.js';

/** Moves along the frontier that a scene came with, by dragging, by budget or by hurdle. */
export class Slider {
  #range = byId('slider');
  #budget = byId('at-budget');
  #hurdle = byId('at-hurdle');
  #onMove;
  #scene = null;

  /** The corner that the user chose, or null for the plan. */
  corner = null;

  /** @param onMove told when `corner` has changed */
  constructor(onMove) {
    this.#onMove = onMove;
    this.#range.oninput = () => this.moveTo(this.#scene.frontier[this.#range.valueAsNumber]);
    this.#budget.oninput = () => this.#typed(this.#budget, (budget) => this.#within(budget));
    this.#hurdle.oninput = () => this.#typed(this.#hurdle, (hurdle) => this.#atHurdle(hurdle));
    byId('to-plan').onclick = () => {
      this.#range.focus();
      this.moveTo(null);
    };
  }

  /** Takes another scene, or null. A user who has left the plan stays at the same budget. */
  show(scene) {
    this.#scene = scene;
    byId('explore').hidden = !scene?.plan;
    const corner = scene?.plan && this.corner ? this.#within(millionths(this.corner.cost), true) : null;
    this.corner = corner && corner !== scene.plan ? corner : null;
    if (!scene?.plan) return;
    this.#range.max = scene.frontier.length - 1;
    this.#display(document.activeElement);
  }

  moveTo(corner, typedIn = null) {
    this.corner = corner === this.#scene.plan ? null : corner;
    this.#display(typedIn);
    this.#onMove();
  }

  /** As `solve --budget` does, a budget leaves out the steps that earn nothing. */
  #within(budget, evenAtALoss = false) {
    const fits = (corner) => millionths(corner.cost) <= budget && (evenAtALoss || corner.earns);
    return this.#scene.frontier.findLast(fits);
  }

  #atHurdle(hurdle) {
    return this.#scene.frontier.findLast((corner) => corner.rate == null || millionths(corner.rate) >= hurdle);
  }

  #typed(input, find) {
    const text = readAmount(input, { optional: true });
    const corner = text == null ? null : find(millionths(text));
    if (corner !== undefined && text !== undefined) return this.moveTo(corner, input);
    input.setAttribute('aria-invalid', true);
    byId('slider-totals').textContent =
      text === undefined ? input.title : `No plan costs less than ${amount(this.#scene.frontier[0].cost)}.`;
  }

  #display(typedIn) {
    const { plan, wholeFrontier } = this.#scene;
    const { index, cost, profit, size, rate } = this.corner ?? plan;
    this.#range.value = index;
    for (const [input, value] of [[this.#budget, cost], [this.#hurdle, rate ?? '']]) {
      if (input === typedIn) continue;
      input.value = this.corner ? value : '';
      input.removeAttribute('aria-invalid');
    }
    const totals = `${count(size)} ${size === 1 ? 'node' : 'nodes'}, profit ${rounded(profit)}, cost ${rounded(cost)}, ratio ${ratio(profit / cost)}`;
    this.#range.setAttribute('aria-valuetext', totals);
    byId('slider-totals').textContent = this.corner
      ? `Shown: ${totals}.${wholeFrontier ? '' : ' The slider skips some plans of so large a network.'}`
      : 'Drag, or type a budget or a hurdle, to see the best plan there.';
    byId('explore').classList.toggle('moved', this.corner != null);
    byId('to-plan').disabled = !this.corner;
  }
}
