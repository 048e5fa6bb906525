// The frame of the panel beside the views, and where the keyboard's focus goes.

import type { ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { select } from "../state";

/** What opened the panel; closing it leads back there. */
let opener: HTMLElement | null = null;

function close(): void {
  const hadFocus = document.activeElement?.closest(".panel, .skip");
  select(-1);
  if (!hadFocus) return;
  const fallback = document.querySelector<HTMLElement>(".surface, .tabs [aria-current]");
  (opener?.isConnected ? opener : fallback)?.focus({ preventScroll: true });
}

export function focusPanel(): void {
  document.querySelector<HTMLElement>(".panel h2")?.focus({ preventScroll: true });
}

function closeOnEscape(event: KeyboardEvent): void {
  const isInDialog = (event.target as Element).closest?.("dialog");
  if (event.key === "Escape" && !event.defaultPrevented && !isInDialog) close();
}

/** Give it a `key`, so that each subject starts at the top and takes the focus. */
export function Panel({
  kind,
  title,
  children,
}: {
  kind: string;
  title: ComponentChildren;
  children: ComponentChildren;
}) {
  useLayoutEffect(() => {
    const active = document.activeElement as HTMLElement;
    if (active !== document.body && !active.closest(".panel")) opener = active;
    // A picture keeps the focus, so that its keys still pan and zoom; so does a control in use.
    if (active.matches("body, a, button, [role=combobox]")) focusPanel();
    addEventListener("keydown", closeOnEscape);
    return () => removeEventListener("keydown", closeOnEscape);
  }, []);
  return (
    <aside class="panel" aria-label={kind}>
      <div class="spread">
        <h2 dir="auto" tabIndex={-1}>
          {title}
        </h2>
        <button class="quiet" aria-label="Close" title="Close (Escape)" onClick={close}>
          ✕
        </button>
      </div>
      {children}
    </aside>
  );
}

export function Part({
  title,
  size = 1,
  children,
}: {
  title: string;
  size?: number;
  children: ComponentChildren;
}) {
  return size ? (
    <section aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  ) : null;
}
