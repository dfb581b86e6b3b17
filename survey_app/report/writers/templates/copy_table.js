// Puts a table on the clipboard twice over: as HTML, which Word and Excel take for a table, and as tab-separated text.

function cellForPasting(cell) {
  const text = cell.textContent.replace(/\s+/g, " ").trim();
  const numeric = cell.classList.contains("number");
  const copy = document.createElement(cell.tagName);
  (cell.querySelector("i") ? copy.appendChild(document.createElement("i")) : copy).textContent = text;
  // Each cell states its kind, to Excel and to LibreOffice. They would otherwise run =1+1, turn a plot called 3-4
  // into a date, or read 1,234 as a fraction where the comma is the decimal mark.
  const number = cell.tagName === "TD" && numeric && text.match(/^-?[\d,]+(\.\d+)?$/);
  const format = number ? "#,##0" + (number[1] ?? "").replace(/\d/g, "0") : "@";
  if (number) for (const name of ["x:num", "sdval"]) copy.setAttribute(name, text.replaceAll(",", ""));
  copy.setAttribute("sdnum", `1033;1033;${format}`);
  const escaped = format.replace(/[#,.@]/g, "\\$&");
  copy.setAttribute("style", `mso-number-format:'${escaped}';text-align:${numeric ? "right" : "left"};padding:1pt 5pt`);
  const safe = !number && /^[=+\-@]/.test(text) ? `'${text}` : text;
  return { html: copy.outerHTML, text: safe.startsWith('"') ? `"${safe.replaceAll('"', '""')}"` : safe };
}

function copyTable(table, button) {
  const rows = [...table.rows].map((row) => [...row.cells].map(cellForPasting));
  const body = rows.map((row) => `<tr>${row.map((cell) => cell.html).join("")}</tr>`).join("\n");
  const html = `<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head><meta charset="utf-8"></head><body>
<table border="1" style="border-collapse:collapse">${body}</table></body></html>`;
  let copied = false;
  function fill(event) {
    event.clipboardData.setData("text/html", html);
    event.clipboardData.setData("text/plain", rows.map((row) => row.map((cell) => cell.text).join("\t")).join("\n"));
    event.preventDefault();
    event.stopImmediatePropagation();
    copied = true;
  }
  // navigator.clipboard is missing over plain http, but the copy event is not. Safari raises it only for a selection.
  const selected = document.body.appendChild(document.createElement("textarea"));
  Object.assign(selected, { value: " ", readOnly: true }).style.cssText = "position:fixed;top:0;opacity:0";
  selected.select();
  window.addEventListener("copy", fill, true);
  document.execCommand("copy");
  window.removeEventListener("copy", fill, true);
  selected.remove();
  button.focus({ preventScroll: true });
  button.textContent = copied ? "Copied" : "The browser would not copy";
  setTimeout(() => (button.textContent = "Copy table"), 2000);
}
