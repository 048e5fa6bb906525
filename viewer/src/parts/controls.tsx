import type { Signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import type { Legend } from "../drawing/colours";
import type { PictureFormat } from "../drawing/saving";
import { addressOf, place } from "../state";

export function Choice({
  label,
  value,
  options,
}: {
  label: string;
  value: Signal<string>;
  options: (string | [string, string])[];
}) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        value={value.value}
        onChange={(event) => (value.value = event.currentTarget.value)}
      >
        {options.map((option) => {
          const [key, text] = typeof option === "string" ? [option, option] : option;
          return <option value={key}>{text}</option>;
        })}
      </select>
    </div>
  );
}

export function Slider({
  label,
  value,
  min,
  max,
  step = 1,
}: {
  label: string;
  value: Signal<number>;
  min: number;
  max: number;
  step?: number;
}) {
  const id = useId();
  return (
    <div class="field">
      <div class="spread">
        <label for={id}>{label}</label>
        <span class="muted">{+value.value.toFixed(3)}</span>
      </div>
      <input
        id={id}
        type="range"
        min={min}
        max={max}
        step={step}
        value={value.value}
        onInput={(event) => (value.value = event.currentTarget.valueAsNumber)}
      />
    </div>
  );
}

export function Toggle({
  label,
  value,
  disabled,
}: {
  label: string;
  value: Signal<boolean>;
  disabled?: boolean;
}) {
  return (
    <label class="toggle">
      <input
        type="checkbox"
        checked={value.value && !disabled}
        disabled={disabled}
        onChange={() => (value.value = !value.value)}
      />
      {label}
    </label>
  );
}

export function SaveButtons({ save }: { save(format: PictureFormat): void }) {
  return (
    <>
      <button onClick={() => save("svg")}>Save SVG</button>
      <button onClick={() => save("png")}>Save PNG</button>
    </>
  );
}

export function Swatch({ colour }: { colour: string }) {
  return <span class="swatch" style={{ background: colour }} />;
}

export function LegendBox({ legend: { title, entries, scale } }: { legend: Legend }) {
  return (
    <section class="legend" aria-label="Legend">
      <h3>{title}</h3>
      {scale && (
        <>
          <div
            class="ramp"
            style={{ background: `linear-gradient(90deg, ${scale.colours.join()})` }}
          />
          <div class="spread muted">
            {scale.ticks.map((tick) => (
              <span>{tick}</span>
            ))}
          </div>
        </>
      )}
      <ul>
        {entries?.map(([colour, text, cluster]) => (
          <li>
            <Swatch colour={colour} />
            {cluster ? (
              <a
                href={addressOf({ cluster })}
                aria-current={cluster === place.value.cluster}
                dir="auto"
              >
                {text.split(/(?=; )/).map((part, at) => (at ? part : <strong>{part}</strong>))}
              </a>
            ) : (
              <span dir="auto">{text}</span>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <p>{children}</p>
    </div>
  );
}
