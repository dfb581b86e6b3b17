// Draws each chart when it first shows, and keeps the summary to one printed page.

// The printable height of US Letter, which is shorter than A4, in CSS pixels.
const PAGE_HEIGHT = 940;
const PAGE_WIDTH = 700;
// Smaller than this, the tables' type would be under 6 pt, and a second page is better.
const SMALLEST_ZOOM = 0.65;

function drawShown() {
  for (const place of document.querySelectorAll(".chart:not(.js-plotly-plot)")) {
    if (place.closest("details:not([open])")) continue;
    const chart = structuredClone(CHARTS[place.dataset.chart]);
    chart.layout.font = { family: getComputedStyle(document.body).fontFamily, color: "#1c2329" };
    chart.layout.height = place.clientHeight;
    Plotly.newPlot(place, chart);
  }
}

function fitToPaper() {
  document.body.style.width = `${PAGE_WIDTH}px`;
  const summary = document.querySelector(".summary");
  // Lines rewrap as the type shrinks, so each size is measured.
  let zoom = 1;
  while (summary.getBoundingClientRect().height > PAGE_HEIGHT && zoom > SMALLEST_ZOOM) summary.style.zoom = zoom -= 0.02;
  // Paper cannot scroll, so a wide table shrinks too.
  for (const box of document.querySelectorAll(".scroll")) {
    if (box.scrollWidth > box.clientWidth) box.style.setProperty("--narrow", (0.97 * box.clientWidth) / box.scrollWidth);
  }
  summary.style.zoom = document.body.style.width = "";
  summary.style.setProperty("--fit", zoom);
}

document.addEventListener("toggle", drawShown, true);
window.addEventListener("beforeprint", fitToPaper);
for (const button of document.querySelectorAll(".copy")) {
  button.onclick = () => copyTable(button.parentElement.querySelector("table"), button);
}
document.querySelector("#open-all").onclick = ({ target }) => {
  const open = target.textContent === "Open all";
  for (const fold of document.querySelectorAll("body > details")) fold.open = open;
  target.textContent = open ? "Close all" : "Open all";
};
// The methods print even while they are folded.
const methods = document.querySelector("#methods");
window.addEventListener("beforeprint", () => {
  const wasOpen = methods.open;
  methods.open = true;
  window.addEventListener("afterprint", () => (methods.open = wasOpen), { once: true });
});
drawShown();
