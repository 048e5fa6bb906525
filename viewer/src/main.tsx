import { render } from "preact";
import { App } from "./App";
import { unpack } from "./data/payload";
import { payload } from "./state";
import "./styles/base.css";
import "./styles/frame.css";
import "./styles/pages.css";
import "./styles/workbench.css";

async function openEmbedded(base64: string): Promise<void> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  payload.value = await unpack(new Blob([bytes]));
}

const embedded = document.getElementById("project")?.textContent;
render(
  <App loading={embedded ? openEmbedded(embedded) : undefined} />,
  document.getElementById("app")!,
);
