// Asks the server. A refusal becomes an error with the server's words.
export async function ask(route, query, method = 'GET') {
  const response = await fetch(`api/${route}?${new URLSearchParams(query)}`, { method, signal: AbortSignal.timeout(10_000) });
  if (!response.ok) throw new Error((await response.json()).error);
  return response.json();
}
