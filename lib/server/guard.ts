import type { MiddlewareHandler } from "hono";

const LOOPBACK = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i;

const HEADERS = {
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; " +
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};

/**
 * Any page in the user's browser can send requests to a loopback port, and can point a name of its own at it. So only
 * the server's own pages are answered, and programs that are no browser.
 */
export const ownPagesOnly: MiddlewareHandler = async (context, next) => {
  const { host = "", origin, "sec-fetch-site": site = "none", "sec-fetch-dest": destination } = context.req.header();
  for (const [name, value] of Object.entries(HEADERS)) context.header(name, value);
  if (!LOOPBACK.test(host)) return context.json({ error: "The Host must be 127.0.0.1 or localhost." }, 403);
  const isLink = context.req.method === "GET" && destination === "document";
  const isForeign =
    origin === undefined ? !["none", "same-origin"].includes(site) && !isLink : origin !== `http://${host}`;
  if (isForeign) return context.json({ error: "Requests from other sites are refused." }, 403);
  return next();
};
