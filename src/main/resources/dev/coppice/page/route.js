/** The address of a network, live or at a version. */
export function linkTo(networkId, version) {
  return `#/networks/${encodeURIComponent(networkId)}${version ? `?version=${version}` : ''}`;
}

/** The network and version in the address bar, or null for the list. */
export function currentRoute() {
  const match = /^#\/networks\/([^?]+)(?:\?version=([1-9]\d*))?$/.exec(location.hash);
  if (!match) return null;
  const version = match[2] ? Number(match[2]) : null;
  try {
    return { networkId: decodeURIComponent(match[1]), version };
  } catch {
    // Someone typed an id with a bare percent sign.
    return { networkId: match[1], version };
  }
}
