import { select } from "d3-selection";
import { zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { keptSignal } from "../kept";
import { SaveButtons } from "../parts/controls";
import type { Legend } from "./colours";
import { CanvasPainter, type Box, type Painter } from "./painter";
import { savePicture } from "./saving";

/** The stage's size, and its zoom: a point p shows at (x, y) + k p. */
export interface Frame {
  width: number;
  height: number;
  k: number;
  x: number;
  y: number;
}

export type Point = [number, number];

/** What one frame shows. It is drawn once, and then asked about the pointer. */
export interface Scene {
  draw(painter: Painter): void;
  /** Drawn over the rest whenever the pointer or the selection moves; may return a pop-up. */
  highlight?(painter: Painter, pointer: Point | null): ComponentChildren;
  click?(point: Point): void;
  doubleClick?(point: Point): void;
}

/** A place to bring into view, before zooming; without `k`, only if it is out of sight. */
export interface Focus {
  at(width: number, height: number): Point;
  k?: number;
}

interface Props {
  name: string;
  description: string;
  /** Must keep its identity for as long as the picture is the same. */
  scene(frame: Frame): Scene;
  legend?: Legend;
  focus?: Focus | null;
  /** The zoom is kept from visit to visit for as long as this is the same. */
  basis: unknown;
  /** The part that zooms, if panning must not leave it. */
  bounds?(width: number, height: number): Box;
}

const SMOOTH_MILLISECONDS = 8;
const SETTLE_MILLISECONDS = 120;
const DOUBLE_CLICK_MILLISECONDS = 220;
const MOVES: Record<string, Point> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export function Stage({ name, description, scene: sceneOf, legend, focus, basis, bounds }: Props) {
  const surface = useRef<HTMLDivElement>(null);
  const base = useRef<HTMLCanvasElement>(null);
  const overlay = useRef<HTMLCanvasElement>(null);
  const popUp = useRef<HTMLDivElement>(null);
  const kept = keptSignal(`${name} zoom`, { k: 1, x: 0, y: 0 }, basis);
  const [frame, setFrame] = useState<Frame>({ width: 0, height: 0, ...kept.peek() });
  const [pointer, setPointer] = useState<Point | null>(null);
  const pendingClick = useRef(0);
  const focused = useRef<Props["focus"]>(null);
  const drawn = useRef({ frame, milliseconds: 0 });
  const behaviour = useMemo(
    () =>
      zoom<HTMLDivElement, unknown>()
        .scaleExtent([bounds ? 1 : 0.5, 400])
        .clickDistance(4),
    [],
  );
  const zoomable = () => select(surface.current!);
  const scene = useMemo(() => {
    if (!frame.width) return null;
    const start = performance.now();
    const made = sceneOf(frame);
    made.draw(new CanvasPainter(base.current!, frame.width, frame.height, devicePixelRatio));
    base.current!.parentElement!.style.transform = "";
    drawn.current = { frame, milliseconds: performance.now() - start };
    return made;
  }, [sceneOf, frame]);

  useLayoutEffect(() => {
    let settling = 0;
    zoomable().call(behaviour.transform, zoomIdentity.translate(frame.x, frame.y).scale(frame.k));
    behaviour.on("zoom", ({ transform: { k, x, y } }) => {
      kept.value = { k, x, y };
      const settle = () => setFrame((old) => ({ ...old, k, x, y }));
      clearTimeout(settling);
      if (drawn.current.milliseconds < SMOOTH_MILLISECONDS) return settle();
      // A slow picture is moved as it is, and drawn afresh once the hand rests.
      const old = drawn.current.frame;
      const ratio = k / old.k;
      base.current!.parentElement!.style.transform = `translate(${x - old.x * ratio}px, ${y - old.y * ratio}px) scale(${ratio})`;
      settling = setTimeout(settle, SETTLE_MILLISECONDS);
    });
    zoomable().call(behaviour).on("dblclick.zoom", null);
    const observer = new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = surface.current!;
      const [left, top, across, down] = bounds?.(width, height) ?? [0, 0, width, height];
      const extent: [Point, Point] = [
        [left, top],
        [left + across, top + down],
      ];
      behaviour.extent(extent);
      if (bounds) behaviour.translateExtent(extent);
      setFrame((old) => ({ ...old, width, height }));
    });
    observer.observe(surface.current!);
    return () => (observer.disconnect(), clearTimeout(settling));
  }, []);

  useEffect(() => {
    // The panel that opens with a selection shrinks the stage. Wait for the frame to follow.
    const { clientWidth, clientHeight } = surface.current!;
    const isSized = frame.width && frame.width === clientWidth && frame.height === clientHeight;
    if (!isSized || focus === focused.current) return;
    focused.current = focus;
    if (!focus) return;
    const [x, y] = focus.at(frame.width, frame.height);
    const [[left, top], [right, bottom]] = behaviour.extent().call(surface.current!, undefined);
    const [shownX, shownY] = [frame.x + frame.k * x, frame.y + frame.k * y];
    if (focus.k) behaviour.scaleTo(zoomable(), focus.k);
    if (focus.k || shownX < left || shownX > right || shownY < top || shownY > bottom)
      behaviour.translateTo(zoomable(), x, y);
  }, [focus, frame.width, frame.height]);

  // Painting here, while rendering, is what makes a change of the selection paint again.
  const tip =
    overlay.current &&
    scene?.highlight?.(
      new CanvasPainter(overlay.current, frame.width, frame.height, devicePixelRatio),
      pointer,
    );
  useLayoutEffect(() => {
    if (!popUp.current || !pointer) return;
    const { offsetWidth, offsetHeight, style } = popUp.current;
    style.left = `${Math.max(Math.min(pointer[0] + 14, frame.width - offsetWidth - 4), 0)}px`;
    style.top = `${pointer[1] + (pointer[1] + offsetHeight + 24 > frame.height ? -offsetHeight - 10 : 18)}px`;
  });

  const pointOf = (event: MouseEvent): Point => {
    const { left, top } = surface.current!.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  // A click may open the panel and so move the picture, which must not happen inside a double-click.
  const onClick = (event: MouseEvent) => {
    const point = pointOf(event);
    clearTimeout(pendingClick.current);
    if (event.detail < 2)
      pendingClick.current = setTimeout(() => scene?.click?.(point), DOUBLE_CLICK_MILLISECONDS);
  };
  const reset = () => behaviour.transform(zoomable(), zoomIdentity);
  const onKeyDown = (event: KeyboardEvent) => {
    const [move, factor] = [MOVES[event.key], { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key]];
    const step = 60 / zoomTransform(surface.current!).k;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (move) behaviour.translateBy(zoomable(), step * move[0], step * move[1]);
    else if (factor) behaviour.scaleBy(zoomable(), factor);
    else if (event.key === "0") reset();
    else return;
    event.preventDefault();
  };
  const drawAll = (painter: Painter) => (scene?.draw(painter), scene?.highlight?.(painter, null));

  return (
    <div class="stage">
      <div
        ref={surface}
        class="surface"
        role="application"
        aria-label={`${description} Arrow keys pan; plus and minus zoom.`}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerMove={(event) => setPointer(event.buttons ? null : pointOf(event))}
        onPointerLeave={() => setPointer(null)}
        onClick={onClick}
        onDblClick={(event) =>
          scene?.doubleClick
            ? scene.doubleClick(pointOf(event))
            : behaviour.scaleBy(zoomable(), 2, pointOf(event))
        }
      >
        <div class="layers">
          <canvas ref={base} />
          <canvas ref={overlay} />
        </div>
        {pointer && tip && (
          <div ref={popUp} class="pop-up" role="tooltip">
            {tip}
          </div>
        )}
      </div>
      <div class="stage-tools">
        <button aria-label="Zoom in" onClick={() => behaviour.scaleBy(zoomable(), 1.6)}>
          +
        </button>
        <button aria-label="Zoom out" onClick={() => behaviour.scaleBy(zoomable(), 1 / 1.6)}>
          −
        </button>
        <button onClick={reset}>Fit</button>
        <span class="spacer" />
        <SaveButtons
          save={(format) => savePicture(name, format, frame.width, frame.height, drawAll, legend)}
        />
      </div>
    </div>
  );
}
