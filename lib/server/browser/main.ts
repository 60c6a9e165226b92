// The server draws every view. This fetches their slow parts, and adds what needs a script.
import { alertOf, request } from "./requests.ts";
import { acceptFiles, isUploading } from "./upload.ts";

const POLL_MS: Record<string, number> = { busy: 1000, idle: 4000 };

const { body } = document;

async function load(part: HTMLElement, shown?: string): Promise<void> {
  let markup: string | undefined;
  try {
    markup = await (await request(part.dataset.part ?? "")).text();
    if (markup !== shown) part.innerHTML = markup;
    const map = part.querySelector<HTMLElement>("[data-map]");
    if (map) (await import("./map.ts")).showMap(map);
  } catch (error) {
    const again = Object.assign(document.createElement("button"), { className: "quiet", textContent: "Try again" });
    again.addEventListener("click", () => load(part));
    const line = document.createElement("p");
    line.append(again);
    part.replaceChildren(alertOf(error), line);
  }
  part.removeAttribute("aria-busy");
  const state = part.querySelector<HTMLElement>("[data-lake]")?.dataset.lake;
  if (state === "changed" && !isUploading()) location.reload();
  else if (state) whenSeen(POLL_MS[state] ?? POLL_MS.busy, () => load(part, markup));
}

/** A tab in the background asks nothing, since on AWS each look costs requests. */
function whenSeen(delay: number, act: () => void): void {
  setTimeout(
    () => (document.hidden ? document.addEventListener("visibilitychange", act, { once: true }) : act()),
    delay,
  );
}

/** An error must show on the page, and not be saved as the file. */
async function download(link: HTMLAnchorElement): Promise<void> {
  link.closest(".card")?.querySelector(".alert")?.remove();
  try {
    const href = URL.createObjectURL(await (await request(link.href)).blob());
    Object.assign(document.createElement("a"), { href, download: "query.csv" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } catch (error) {
    link.parentElement?.after(alertOf(error));
  }
}

async function post(button: HTMLButtonElement): Promise<void> {
  button.disabled = true;
  try {
    await request(button.dataset.post ?? "", "POST");
    location.reload();
  } catch (error) {
    button.disabled = false;
    button.parentElement?.after(alertOf(error));
  }
}

body.addEventListener("click", (event) => {
  const control = (event.target as Element).closest("[data-download], [data-post], [data-keeps-view]");
  if (control instanceof HTMLButtonElement) void post(control);
  if (!(control instanceof HTMLAnchorElement)) return;
  if (control.matches("[data-keeps-view]")) control.hash = location.hash;
  else {
    event.preventDefault();
    void download(control);
  }
});

// A view's URL has only the fields that are filled.
body.addEventListener("formdata", ({ formData }) => {
  for (const [key, value] of [...formData]) if (value === "") formData.delete(key);
});

addEventListener("beforeunload", (event) => (isUploading() ? event.preventDefault() : body.classList.add("leaving")));
addEventListener("pageshow", () => body.classList.remove("leaving"));

acceptFiles();
for (const part of document.querySelectorAll<HTMLElement>("[data-part]")) void load(part);
const sql = document.querySelector<HTMLTextAreaElement>("textarea[data-schema]");
if (sql) (await import("./editor.ts")).showEditor(sql);
