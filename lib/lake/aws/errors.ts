import { ConnectionError, hasCode, messageOf } from "../../errors.ts";

const EXPIRED = ["ExpiredToken", "ExpiredTokenException", "TokenRefreshRequired"];
const REFUSED = [
  "InvalidAccessKeyId",
  "InvalidClientTokenId",
  "InvalidSignatureException",
  "InvalidToken",
  "SignatureDoesNotMatch",
  "UnrecognizedClientException",
];

export function isNamed(error: unknown, ...names: string[]): boolean {
  return error instanceof Error && names.includes(error.name);
}

export function httpStatusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } } | undefined)?.$metadata?.httpStatusCode;
}

/** Puts the SDK's errors about credentials, regions and the network into plain words, and leaves the others alone. */
export function explained(error: unknown): unknown {
  const sentence = sentenceFor(error);
  return sentence ? new ConnectionError(sentence, { cause: error }) : error;
}

function sentenceFor(error: unknown): string | undefined {
  const message = messageOf(error);
  const fromProvider = isNamed(error, "CredentialsProviderError", "TokenProviderError");
  if (isNamed(error, ...EXPIRED) || (fromProvider && /expired/i.test(message))) {
    return "Your AWS credentials have expired: sign in again, for example with `aws sso login`.";
  }
  if (fromProvider) {
    return "No AWS credentials were found: set AWS_PROFILE, or run `aws configure` or `aws sso login`.";
  }
  // A clock that is wrong is reported under these names too, and the SDK's own message says so.
  if (isNamed(error, ...REFUSED) && !/Signature (expired|not yet current)/.test(message)) {
    return "AWS does not accept your credentials: check AWS_PROFILE or your access key, and that AWS_REGION is enabled for the account.";
  }
  if (message === "Region is missing") {
    return "No AWS region is set: set AWS_REGION to the region that the lake was deployed to.";
  }
  if (hasCode(error, "ENOTFOUND", "EAI_AGAIN", "ECONNREFUSED") || message.startsWith("Region not accepted")) {
    return `AWS cannot be reached (${message}): check AWS_REGION, AWS_ENDPOINT_URL and your network.`;
  }
  return undefined;
}
