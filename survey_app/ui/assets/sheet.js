// Draws a window of a sheet, and reports changes to its boxes and menus, and moves. A file's text is never read as HTML.

function add(parent, tag, text = "", classes = []) {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.classList.add(...classes.filter(Boolean));
  return element;
}

// Strikes through the names that are left out of a cell, which may hold one name or a list of them.
function strike(cell, reasons) {
  const text = cell.textContent;
  const ways = [[text], text.split(/([;,|\n])/), text.split(/( )/)];
  const parts = ways.find((way) => way.some((part) => reasons.has(part.trim()))) ?? [text];
  cell.replaceChildren();
  for (const part of parts) {
    const why = reasons.get(part.trim());
    const span = add(cell, why ? "s" : "span", part);
    if (why) span.title = `Left out: ${why}`;
  }
  if (parts.length === 1 && reasons.has(text)) cell.classList.remove("counted");
}

export default function ({ data, parentElement, setTriggerValue }) {
  const box = parentElement.querySelector(".sheet");
  const table = document.createElement("table");
  const names = data.columns.filter((column) => column.role === "species");
  const eachRowIsOne = !data.has_counts;
  const lastHeader = data.rows.findLast((row) => row.role === "header");
  let target = null;

  function heading(parent, axis, line) {
    const cell = add(parent, "th", "", [line === names[0] && "names"]);
    const label = add(cell, "label");
    if (line.counted !== null && (axis === "row" || data.has_boxes)) {
      const checkbox = add(label, "input");
      Object.assign(checkbox, { type: "checkbox", checked: line.counted, ariaLabel: `Count ${axis} ${line.name}` });
      checkbox.onclick = (event) => {
        const from = event.shiftKey && box.last?.axis === axis ? box.last.number : line.number;
        box.last = { axis, number: line.number };
        box.classList.add("busy");
        setTriggerValue("box", { axis, ends: [from, line.number], counted: checkbox.checked });
      };
    }
    add(label, "span", line.name);
    if (axis === "column") role(cell, line);
    return cell;
  }

  function role(cell, column) {
    if (!data.roles.length) return add(cell, "small", column.role);
    const menu = add(cell, "select", "", [(!column.role || column.role === "other") && "unused"]);
    menu.ariaLabel = `Role of column ${column.name}`;
    for (const name of new Set([...data.roles, column.role])) {
      const text = name ? name[0].toUpperCase() + name.slice(1) : "Choose…";
      Object.assign(add(menu, "option", text), { value: name, selected: name === column.role });
    }
    menu.onchange = () => {
      box.classList.add("busy");
      setTriggerValue("role", { column: column.number, role: menu.value });
    };
  }

  function more(parent, way, text) {
    add(parent, "button", text).onclick = () => setTriggerValue("go", data.more[way]);
  }

  function moreRows(parent, way, text) {
    if (!data.more[way]) return;
    const cell = add(add(parent, "tr"), "td", "", ["more"]);
    cell.colSpan = data.columns.length + 1;
    more(cell, way, text);
  }

  const head = add(add(table, "thead"), "tr");
  const corner = add(head, "th");
  if (data.more.left) more(corner, "left", "← Earlier");
  for (const column of data.columns) heading(head, "column", column);
  if (data.more.right) more(add(head, "th"), "right", "More columns →");

  const body = add(table, "tbody");
  moreRows(body, "up", "↑ Earlier rows");
  data.rows.forEach((row, i) => {
    const line = add(body, "tr", "", [row.role, row === lastHeader && "pinned", row.counted === false && "out"]);
    if (row.why) line.title = `Left out: ${row.why}`;
    heading(line, "row", row);
    data.columns.forEach((column, j) => {
      const text = data.cells[i][j];
      const counted = row.counted && (column.counted || (eachRowIsOne && column.role === "species"));
      const bad = data.bad.includes(column.name + row.name);
      const cell = add(line, "td", text, [counted && "counted", bad && "bad", column === names[0] && "names"]);
      const struck = data.struck.filter(([address]) => address === column.name + row.name);
      if (struck.length) strike(cell, new Map(struck.map(([, name, why]) => [name, why])));
      if (text.length > 20) cell.title = text;
      if (!target && row.number >= data.view.at[0] && column.number >= data.view.at[1]) target = cell;
    });
  });
  moreRows(body, "down", "↓ More rows");

  const focused = parentElement.activeElement?.ariaLabel;
  box.replaceChildren(table);
  box.classList.remove("busy");
  [...table.querySelectorAll("input, select")].find((control) => control.ariaLabel === focused)?.focus({ preventScroll: true });
  if (data.view.sought) target?.classList.add("found");
  const place = `${data.view.sheet} ${data.view.at}`;
  if (box.place !== place) {
    box.place = place;
    box.last = null;
    box.scrollTo(0, 0);
    const centre = (start, size, room) => (start + size > room ? start + (size - room) / 2 : 0);
    if (target) {
      // The row numbers, and any names to the left, stay put and cover that much of the box.
      const fixed = [...target.parentNode.querySelectorAll("th, .names")].filter((cell) => cell.cellIndex < target.cellIndex);
      const covered = fixed.reduce((width, cell) => width + cell.offsetWidth, 0);
      const left = centre(target.offsetLeft - covered, target.offsetWidth, box.clientWidth - covered);
      // A table opens at its header, with one row of whatever stands above it.
      const atHeader = target.parentNode.matches(".header") && !data.view.sought;
      const top = target.offsetTop - 2 * target.offsetHeight;
      box.scrollTo(left, atHeader ? top : centre(target.offsetTop, target.offsetHeight, box.clientHeight));
    }
  }
}
