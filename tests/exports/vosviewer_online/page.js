// Shows window.exported in VOSviewer Online.
import { createElement } from "react";
import { createRoot } from "react-dom/client";
import { VOSviewerOnline } from "vosviewer-online";

// As it starts, it would ask a link shortener for the page's address. That question stays here.
window.fetch = () => new Promise(() => {});

createRoot(document.getElementById("map")).render(
  createElement(VOSviewerOnline, { data: window.exported, parameters: { simple_ui: false } }),
);
