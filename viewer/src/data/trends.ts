import type { Project } from "./project";

export const [FALLING, STEADY, RISING] = ["#2166ac", "#aab1ba", "#b2182b"];

export const trendColour = (trend: number) =>
  trend > 0 ? RISING : trend < 0 ? FALLING : "#7b8591";

/** A trend is the yearly change of the logarithm of a concept's share. */
export function trendWords(trend: number): string {
  const percent = 100 * Math.abs(Math.expm1(trend));
  const figure = percent.toFixed(percent < 10 ? 1 : 0);
  return trend ? `${trend > 0 ? "+" : "−"}${figure}% a year` : "no clear trend";
}

/** A concept's documents in each period; nothing for one that is too rare to test. */
export function countsOverTime({ data }: Project, concept: number): number[] | undefined {
  const arrays = data.steps.trends?.arrays;
  return arrays?.counts?.[arrays.concepts.indexOf(concept)];
}
