// The control under a table. copyTable, which the HTML report uses too, is put before this file.

export default function ({ data, parentElement }) {
  const button = parentElement.querySelector("button");
  button.onclick = () => copyTable(new DOMParser().parseFromString(data.table, "text/html").querySelector("table"), button);
}
