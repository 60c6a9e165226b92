import { alertOf, failureOf, paragraph } from "./requests.ts";

let uploads = 0;

export function isUploading(): boolean {
  return uploads > 0;
}

/** Loads the files that are dropped on the page, or chosen. */
export function acceptFiles(): void {
  const { classList } = document.body;
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    classList.add("dropping");
  });
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? classList.remove("dropping"));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    classList.remove("dropping");
    const entries = [...(event.dataTransfer?.items ?? [])].map((item) => item.webkitGetAsEntry());
    const folders = entries.flatMap((entry) => (entry?.isDirectory ? entry.name : []));
    void uploadAll([...(event.dataTransfer?.files ?? [])], folders);
  });
  addEventListener("change", ({ target }) => {
    if (target instanceof HTMLInputElement && target.files) void uploadAll([...target.files]);
  });
}

async function uploadAll(files: File[], folders: string[] = []): Promise<void> {
  const list = document.getElementById("uploads");
  let hasFailed = false;
  uploads++;
  scrollTo(0, 0);
  for (const file of files) {
    const line = paragraph("card note", `Uploading ${file.name}`);
    const bar = line.appendChild(Object.assign(document.createElement("progress"), { ariaLabel: file.name }));
    list?.append(line);
    try {
      if (folders.includes(file.name))
        throw new Error(`${file.name} is a folder. Zip it, or load it with: songlake run`);
      await upload(file, bar);
      line.textContent = `${file.name} has been uploaded. The overview follows its run.`;
    } catch (error) {
      hasFailed = true;
      line.replaceWith(alertOf(error));
    }
  }
  uploads--;
  if (!hasFailed && !isUploading()) location.assign("/");
}

/** `fetch` does not tell how far an upload is. */
function upload(file: File, bar: HTMLProgressElement): Promise<void> {
  return new Promise((resolve, reject) => {
    const sending = new XMLHttpRequest();
    sending.open("PUT", `/api/upload?${new URLSearchParams({ name: file.name })}`);
    sending.upload.addEventListener("progress", ({ loaded, total }) =>
      Object.assign(bar, { max: total || 1, value: loaded }),
    );
    sending.addEventListener("loadend", () =>
      sending.status === 202 ? resolve() : reject(failureOf(sending.responseText)),
    );
    sending.send(file);
  });
}
