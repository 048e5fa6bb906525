import { interpolateRgb, piecewise } from "d3-interpolate";
import type { Project } from "../data/project";
import { safeColours } from "../state";

export const GREY = "#a9b0b8";
const STEPS = 256;

export interface Legend {
  title: string;
  /** An entry with the URI of a cluster's leader opens that cluster. */
  entries?: [colour: string, text: string, cluster?: string][];
  scale?: { colours: string[]; ticks: string[] };
  /** For a saved picture, which has no page round it to say what it shows. */
  note?: string;
}

export function channels(colour: string): number[] {
  return interpolateRgb(colour, colour)(0).match(/\d+/g)!.map(Number);
}

export function isDark([red, green, blue]: number[]): boolean {
  return 0.3 * red + 0.59 * green + 0.11 * blue < 120;
}

/** A scale from 0 to 1, as CSS colours and as channels. */
export class Ramp {
  private readonly names: string[];
  private readonly values: number[][];

  constructor(readonly colours: string[]) {
    const between = piecewise(interpolateRgb, colours);
    this.names = Array.from({ length: STEPS + 1 }, (_, step) => between(step / STEPS));
    this.values = this.names.map(channels);
  }

  css(share: number): string {
    return this.names[stepOf(share)];
  }

  rgb(share: number): number[] {
    return this.values[stepOf(share)];
  }
}

function stepOf(share: number): number {
  return Math.round(Math.min(Math.max(share || 0, 0), 1) * STEPS);
}

/** The colour of group 1, 2, 3, …; grey for 0, which is none. */
export function category(project: Project, number: number): string {
  const colours = project.data.palette.categories[+safeColours.value];
  return colours[number > 0 ? 1 + ((number - 1) % (colours.length - 1)) : 0];
}

export function formatted(value: number): string {
  return value.toLocaleString(
    "en",
    Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}
