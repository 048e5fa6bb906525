import { Component, type ComponentChildren, type FunctionComponent } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Project } from "./data/project";
import { ConceptPanel } from "./parts/ConceptPanel";
import { Empty, Toggle } from "./parts/controls";
import { Search } from "./parts/Search";
import { failure, needsToken, notice } from "./server/api";
import { Home } from "./server/Home";
import { openProject, resumeJob } from "./server/jobs";
import { Status, TokenForm } from "./server/Status";
import { Tools } from "./server/Tools";
import { addressOf, hasServer, place, project, safeColours, selected } from "./state";
import { BundlesView } from "./views/BundlesView";
import { VIEWS } from "./views/catalog";
import { DensityView } from "./views/density/DensityView";
import { FindingsView } from "./views/FindingsView";
import { IceView } from "./views/ice/IceView";
import { MapView } from "./views/map/MapView";
import { MatrixView } from "./views/matrix/MatrixView";
import { Overview } from "./views/Overview";

const COMPONENTS = new Map<string, FunctionComponent<{ project: Project }>>(
  Object.entries({
    overview: Overview,
    map: MapView,
    density: DensityView,
    bundles: BundlesView,
    "ice-map": IceView,
    matrix: MatrixView,
    findings: FindingsView,
    ...(hasServer && { tools: Tools }),
  }),
);

class Guard extends Component<{ children: ComponentChildren }, { error?: Error }> {
  static getDerivedStateFromError(error: Error) {
    console.error(error);
    return { error };
  }

  render() {
    const { error } = this.state;
    return error ? (
      <Empty title="This view failed">
        {error.message}. Reload the page; if it fails again, report it.
      </Empty>
    ) : (
      this.props.children
    );
  }
}

export function App({ loading }: { loading?: Promise<void> }) {
  const [shown, name] = [project.value, place.value.project];
  const [error, setError] = useState("");
  useEffect(() => {
    setError("");
    if (hasServer) project.value = null;
    (hasServer && name && !needsToken.value ? openProject(name) : loading)?.catch((cause) =>
      setError(cause.message),
    );
  }, [name, needsToken.value]);
  const view = COMPONENTS.has(place.value.view ?? "") ? place.value.view! : "overview";
  const [isUnfolded, setUnfolded] = useState(false);
  useEffect(() => void (hasServer && resumeJob()), []);
  useEffect(() => () => void (failure.value = notice.value = ""), [view]);
  useEffect(() => {
    document.title = shown?.data.summary.title ?? "graphsvc";
  }, [shown]);
  const View = COMPONENTS.get(view)!;
  const lack = shown && VIEWS[view]?.lack?.(shown.data);
  // New results start the view afresh, but for the form that asked for them.
  const version = useMemo(() => performance.now(), [shown]);

  return (
    <>
      <header>
        <a class="brand" href="#">
          graphsvc
        </a>
        {shown && (
          <>
            <span class="title">{shown.data.summary.title}</span>
            <Search project={shown} />
            <Toggle label="Colour-blind safe" value={safeColours} />
          </>
        )}
      </header>
      {shown && (
        <nav class="tabs" aria-label="Views">
          {[...COMPONENTS.keys()].map((key) => (
            <a href={addressOf({ view: key })} aria-current={key === view ? "page" : undefined}>
              {VIEWS[key]?.title ?? "Run and download"}
            </a>
          ))}
        </nav>
      )}
      <Status />
      <main class={isUnfolded ? "unfolded" : ""}>
        {needsToken.value ? (
          <TokenForm />
        ) : hasServer && !name ? (
          <Home />
        ) : !shown ? (
          <Empty title={error ? "The project cannot be opened" : "Opening…"}>
            {error && [error, " ", <a href="#">Start again</a>]}
          </Empty>
        ) : (
          <>
            <Guard key={view === "tools" ? view : view + version}>
              {lack ? (
                <Empty title="Nothing to show here yet">{lack}</Empty>
              ) : (
                <View project={shown} />
              )}
            </Guard>
            <button
              class="unfold quiet"
              aria-expanded={isUnfolded}
              onClick={() => setUnfolded(!isUnfolded)}
            >
              {isUnfolded ? "Fewer controls ▴" : "All controls ▾"}
            </button>
            {selected.value >= 0 && <ConceptPanel project={shown} concept={selected.value} />}
          </>
        )}
      </main>
    </>
  );
}
