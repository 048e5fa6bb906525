import { Component, type ComponentChildren, type FunctionComponent } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { NO_FILTER } from "./data/filter";
import type { Project } from "./data/project";
import { FilterReminder } from "./filter/FilterControls";
import { focusPanel } from "./panel/Panel";
import { Selection } from "./panel/Selection";
import { Empty, Toggle } from "./parts/controls";
import { LanguageChoice } from "./parts/LanguageChoice";
import { Search } from "./parts/Search";
import { early, failure, needsToken, notice } from "./server/api";
import { Home } from "./server/Home";
import { openProject, resumeJob } from "./server/jobs";
import { Status, TokenForm } from "./server/Status";
import { Tools } from "./server/Tools";
import {
  addressOf,
  clusterHolder,
  hasServer,
  ownFilter,
  payload,
  place,
  project,
  safeColours,
  selected,
} from "./state";
import { AgreementView } from "./views/AgreementView";
import { BundlesView } from "./views/BundlesView";
import { isOffered, VIEWS } from "./views/catalog";
import { ConceptsView } from "./views/concepts/ConceptsView";
import { DensityView } from "./views/density/DensityView";
import { FindingsView } from "./views/FindingsView";
import { IceView } from "./views/ice/IceView";
import { MapView } from "./views/map/MapView";
import { MatrixView } from "./views/matrix/MatrixView";
import { Overview } from "./views/Overview";
import { TrendsView } from "./views/TrendsView";

const COMPONENTS = new Map<string, FunctionComponent<{ project: Project }>>(
  Object.entries({
    overview: Overview,
    map: MapView,
    density: DensityView,
    bundles: BundlesView,
    "ice-map": IceView,
    matrix: MatrixView,
    concepts: ConceptsView,
    trends: TrendsView,
    agreement: AgreementView,
    findings: FindingsView,
    ...(hasServer && { tools: Tools }),
  }),
);

/** These stay as they are when results arrive, since their own controls ask for them. */
const LASTING = ["map", "concepts", "tools"];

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
    if (hasServer) [payload.value, ownFilter.value] = [null, NO_FILTER];
    (hasServer && name && !needsToken.value ? openProject(name) : loading)?.catch((cause) =>
      setError(cause.message),
    );
  }, [name, needsToken.value]);
  const view = COMPONENTS.has(place.value.view ?? "") ? place.value.view! : "overview";
  const [isUnfolded, setUnfolded] = useState(false);
  useEffect(() => setUnfolded(false), [selected.value, clusterHolder.value]);
  useEffect(() => void (hasServer && resumeJob()), []);
  useEffect(() => () => void (failure.value = notice.value = ""), [view]);
  useEffect(() => {
    document.title = shown?.data.summary.title ?? "graphsvc";
  }, [shown]);
  const View = COMPONENTS.get(view)!;
  const lack = shown && VIEWS[view]?.lack?.(shown.whole);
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
            <LanguageChoice project={shown} />
            <Toggle label="Colour-blind safe" value={safeColours} />
          </>
        )}
      </header>
      {shown && (
        <nav class="tabs" aria-label="Views">
          {[...COMPONENTS.keys()]
            .filter((key) => key === view || isOffered(key, shown.whole))
            .map((key) => (
              <a href={addressOf({ view: key })} aria-current={key === view ? "page" : undefined}>
                {VIEWS[key]?.title ?? "Run and download"}
              </a>
            ))}
        </nav>
      )}
      <Status />
      {shown && view !== "map" && <FilterReminder project={shown} view={view} />}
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
            {Math.max(selected.value, clusterHolder.value) >= 0 && (
              <button class="skip" onClick={focusPanel}>
                Go to the panel
              </button>
            )}
            <Guard key={LASTING.includes(view) ? view : view + version}>
              {early.value && (lack || view === "findings") ? (
                <Empty title="Still being worked out">It will show here when it is ready.</Empty>
              ) : lack ? (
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
            <Selection project={shown} />
          </>
        )}
      </main>
    </>
  );
}
