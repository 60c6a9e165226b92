import { hash } from "node:crypto";
import { answer, type FileBehaviour, file, inTurn, json, serve } from "./server.ts";

/**
 * Kaggle as kagglehub and kagglesdk use it: the download route redirects to a signed address in Google Cloud Storage,
 * which gives an MD5 and serves ranges. A signature here works once, so that it has expired by the time of a resume.
 * With `methods` it serves those that the SDK now calls, and not the older routes.
 */
export async function serveKaggle(
  zip: Buffer,
  { accepts, faults = [], methods = false }: { accepts?: string; faults?: FileBehaviour[]; methods?: boolean } = {},
) {
  const headers = {
    etag: `"${hash("md5", zip)}"`,
    "content-type": "application/zip",
    "x-goog-stored-content-encoding": "identity",
    "x-goog-hash": `crc32c=AAAAAA==, md5=${hash("md5", zip, "base64")}`,
  };
  const signatures = new Set<string | null>();
  const object = inTurn(...[...faults, {}].map((fault) => file(zip, { headers, ...fault })));
  const storage = await serve((request, response) =>
    (signatures.delete(request.url.searchParams.get("X-Goog-Signature")) ? object : answer(400))(request, response),
  );
  const api = await serve((request, response) => {
    const route = () => {
      const { pathname } = request.url;
      const { authorization } = request.headers;
      if (
        request.method === "POST" &&
        pathname === `/api/v1/${methods ? "users.AccountService/GenerateAccessToken" : "access-tokens/generate"}`
      ) {
        const known = JSON.parse(request.body).refreshToken === "refresh-secret";
        return known ? json(200, { token: "renewed-secret", expiresIn: 43_200 }) : json(401, { code: 401 });
      }
      if (authorization && authorization !== accepts) return json(401, { code: 401, message: `Bad ${authorization}` });
      const isWanted = methods
        ? pathname === "/api/v1/datasets.DatasetApiService/DownloadDataset" &&
          request.body === '{"ownerSlug":"ada","datasetSlug":"lyrics"}'
        : pathname === "/api/v1/datasets/download/ada/lyrics";
      if (!isWanted) return json(404, { code: 404, message: "Not found" });
      if (accepts && !authorization) return json(403, { code: 403, message: "Permission 'datasets.get' was denied" });
      const signature = `signature-secret-${api.requests.length}`;
      signatures.add(signature);
      return answer(302, { location: `${storage.origin}/bundle/archive.zip?X-Goog-Signature=${signature}` });
    };
    route()(request, response);
  });
  return { api, storage };
}
