import { byId, readAmount } from './dom.js';
import { amount, count, millionths, ratio, rounded } from './format.js';
import { between } from './scene.js';

const TYPING_MS = 150;

/** Moves along the frontier that a scene came with, by dragging or by hurdle, or to the best plan for a budget. */
export class Slider {
  #range = byId('slider');
  #budget = byId('at-budget');
  #hurdle = byId('at-hurdle');
  #onMove;
  #fill;
  #scene = null;
  #filling = new AbortController();

  /** The corner that the user chose, or null for the plan. One that fills a typed budget has that as `budget`. */
  corner = null;

  /**
   * @param onMove told when `corner` has changed
   * @param fill takes a scene, a budget and a signal. It gives the best plan's `profit`, `cost`, `size`, `optimal`,
   *   `upperBound` and `drawn`, or null if it cannot tell.
   */
  constructor(onMove, fill) {
    this.#onMove = onMove;
    this.#fill = fill;
    this.#range.oninput = () => this.moveTo(this.#scene.frontier[this.#range.valueAsNumber]);
    this.#budget.oninput = () => this.#typed(this.#budget, (budget) => this.#within(budget));
    this.#hurdle.oninput = () => this.#typed(this.#hurdle, (hurdle) => this.#atHurdle(hurdle));
    byId('to-plan').onclick = () => {
      this.#range.focus();
      this.moveTo(null);
    };
  }

  /** What the typed budget buys in the scene that is to be shown next, if there is one and it buys anything. */
  async refilled(scene, signal) {
    const budget = this.corner?.budget;
    if (budget == null || !scene.plan || millionths(budget) < millionths(scene.frontier[0].cost)) return null;
    return this.#filled(scene, budget, signal);
  }

  /** Takes another scene, or null. A user who has left the plan stays at the same budget. */
  show(scene, refilled = null) {
    this.#scene = scene;
    byId('explore').hidden = !scene?.plan;
    if (!scene?.plan) {
      this.#filling.abort();
      this.corner = null;
      return;
    }
    const { budget, cost } = this.corner ?? {};
    const corner = budget != null && budget === refilled?.budget ? refilled : cost && this.#within(millionths(budget ?? cost), budget == null);
    this.corner = corner && corner !== scene.plan ? corner : null;
    this.#range.max = scene.frontier.length - 1;
    this.#display(document.activeElement);
    if (budget != null && corner && corner !== refilled) this.#seek(budget);
  }

  moveTo(corner, typedIn = null) {
    this.#filling.abort();
    this.corner = corner === this.#scene.plan ? null : corner;
    this.#display(typedIn);
    this.#onMove();
  }

  async #filled(scene, budget, signal) {
    const plan = await this.#fill(scene, budget, signal);
    return plan && { ...between(scene.frontier, plan), budget };
  }

  /** Moves to the best plan for a budget, once the typing has paused. */
  async #seek(budget) {
    this.#filling.abort();
    const { signal } = (this.#filling = new AbortController());
    byId('slider-totals').textContent = 'Looking for the best plan…';
    await new Promise((resolve) => setTimeout(resolve, TYPING_MS));
    if (signal.aborted) return;
    const scene = this.#scene;
    try {
      const corner = await this.#filled(scene, budget, signal);
      if (signal.aborted) return;
      if (scene !== this.#scene) this.#budget.oninput();
      else this.moveTo(corner ?? this.#within(millionths(budget)), this.#budget);
      if (!corner) byId('slider-totals').append(' For the best plan within this budget, use solve --fill.');
    } catch (error) {
      if (!signal.aborted) byId('slider-totals').textContent = error.message;
    }
  }

  /** The last corner that fits. As in `solve --budget`, a budget leaves out the steps that earn nothing. */
  #within(budget, evenAtALoss = false) {
    const fits = (corner) => millionths(corner.cost) <= budget && (evenAtALoss || corner.earns);
    return this.#scene.frontier.findLast(fits);
  }

  #atHurdle(hurdle) {
    return this.#scene.frontier.findLast((corner) => corner.rate == null || millionths(corner.rate) >= hurdle);
  }

  #typed(input, find) {
    const text = readAmount(input, { optional: true, budget: input === this.#budget });
    const corner = text == null ? null : find(millionths(text));
    if (corner && input === this.#budget) return this.#seek(text);
    if (corner !== undefined && text !== undefined) return this.moveTo(corner, input);
    this.#filling.abort();
    input.setAttribute('aria-invalid', true);
    byId('slider-totals').textContent =
      text === undefined ? input.title : `No plan costs less than ${amount(this.#scene.frontier[0].cost)}.`;
  }

  #display(typedIn) {
    const { plan, wholeFrontier, routed } = this.#scene;
    const { index, cost, profit, size, rate, budget, optimal, upperBound } = this.corner ?? plan;
    this.#range.value = index;
    for (const [input, value] of [[this.#budget, budget ?? cost], [this.#hurdle, rate ?? '']]) {
      if (input === typedIn) continue;
      input.value = this.corner ? value : '';
      input.removeAttribute('aria-invalid');
    }
    const totals = `${count(size)} ${size === 1 ? 'node' : 'nodes'}, profit ${rounded(profit)}, cost ${rounded(cost)}, ratio ${ratio(profit / cost)}`;
    this.#range.setAttribute('aria-valuetext', totals);
    const remark =
      budget == null
        ? wholeFrontier ? '' : ' The slider skips some plans of so large a network.'
        : ` No plan within the budget${routed ? ' on these routes' : ''} earns more${optimal ? '' : ` than ${amount(upperBound)}`}.`;
    byId('slider-totals').textContent = this.corner
      ? `Shown: ${totals}.${remark}`
      : 'Drag, or type a budget or a hurdle, to see the best plan there.';
    byId('explore').classList.toggle('moved', this.corner != null);
    byId('to-plan').disabled = !this.corner;
  }
}
