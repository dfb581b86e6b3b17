// Hands the browser a file that was made on a click. Streamlit may draw this again, but each click saves once.

export default function ({ data }) {
  const saved = (window.savedClicks ??= new Set());
  if (saved.has(data.click)) return;
  saved.add(data.click);
  const text = atob(data.content);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: data.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
