const NO_SERVER = "Songlake does not answer. Is songlake serve still running?";

/** Throws with the server's own message if the request fails. */
export async function request(url: string, method = "GET"): Promise<Response> {
  const response = await fetch(url, { method }).catch(() => Promise.reject(new Error(NO_SERVER)));
  if (!response.ok) throw failureOf(await response.text());
  return response;
}

export function failureOf(body: string): Error {
  try {
    return new Error(JSON.parse(body).error);
  } catch {
    return new Error(NO_SERVER);
  }
}

export function paragraph(className: string, text: string): HTMLElement {
  return Object.assign(document.createElement("p"), { className, textContent: text });
}

export function alertOf(error: unknown): HTMLElement {
  return Object.assign(paragraph("alert", error instanceof Error ? error.message : String(error)), { role: "alert" });
}
