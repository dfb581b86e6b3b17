// Tells the app this tab's secret key. sessionStorage outlives a reload, and no other tab or address carries it.
const KEY = "survey-app-key";
const SURVEY = "survey-app-survey"; // the kept survey that this tab has open
const VIEW = "survey-app-view"; // which of the page's own tabs is on show
const OPEN = "survey-app-open";
const CONNECTION = "data-test-connection-state";

function newKey() {
  // crypto.randomUUID needs https, which a hosted app may lack.
  return [...crypto.getRandomValues(new Uint8Array(24))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

function identify() {
  try {
    const earlier = sessionStorage.getItem(KEY);
    // A duplicated tab gets the storage of one that is still open. It copies that work, under a key of its own.
    const key = earlier && !sessionStorage.getItem(OPEN) ? earlier : newKey();
    sessionStorage.setItem(KEY, key);
    sessionStorage.setItem(OPEN, "yes");
    addEventListener("pagehide", () => sessionStorage.removeItem(OPEN));
    addEventListener("pageshow", () => sessionStorage.setItem(OPEN, "yes"));
    return { key, earlier, survey: sessionStorage.getItem(SURVEY), view: sessionStorage.getItem(VIEW) };
  } catch {
    return { key: newKey(), earlier: null }; // storage is blocked, but a lost connection can still be survived
  }
}

function remember({ survey, view }) {
  Object.assign(window.surveyAppTab, { earlier: null, survey, view });
  try {
    sessionStorage.setItem(SURVEY, survey);
    sessionStorage.setItem(VIEW, view);
  } catch {} // storage is blocked
}

export default function ({ data, setStateValue }) {
  window.surveyAppTab ??= identify();
  // The time makes it a new value, so that it is sent again.
  const sendKey = () => setStateValue("tab", { ...window.surveyAppTab, at: Date.now() });
  if (!data.known) sendKey();
  else remember(data);

  // Streamlit does not draw again when it reconnects, so the next click would go to a session that has no page yet.
  const app = document.querySelector(`[${CONNECTION}]`);
  window.surveyAppWatch?.disconnect();
  window.surveyAppWatch = new MutationObserver(() => app.getAttribute(CONNECTION) === "CONNECTED" && sendKey());
  if (app) window.surveyAppWatch.observe(app, { attributeFilter: [CONNECTION] });
}
