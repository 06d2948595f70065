// Requests to the service, with the token and the language that this browser remembers.
import { language, say } from "./words.js";

export const token = {
  get: () => localStorage.getItem("portante-token"),
  set: (value) => localStorage.setItem("portante-token", value),
  forget: () => localStorage.removeItem("portante-token"),
};
export const checkAt = (id) => `api/checks/${encodeURIComponent(id)}`;
export const fileOf = (id, name) => `${checkAt(id)}/files/${encodeURIComponent(name)}`;

const headers = () => ({ Authorization: `Bearer ${token.get()?.replace(/[^!-~]/g, "")}`, "Accept-Language": language() });
const failure = (status, body) => Object.assign(new Error(body?.detail ?? say("unreachable")), { status });

export async function ask(path, method = "GET") {
  const response = await fetch(path, { method, headers: headers(), cache: "no-store" }).catch(() => null);
  if (!response?.ok) throw failure(response?.status, await response?.json().catch(() => null));
  return response;
}

export const json = async (path) => (await ask(path)).json();

// fetch cannot tell how much has been sent.
export function send(form, onProgress) {
  return new Promise((resolve, reject) => {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    request.open("POST", "api/checks");
    for (const [name, value] of Object.entries(headers())) request.setRequestHeader(name, value);
    request.upload.onprogress = ({ loaded, total }) => total && onProgress(loaded / total);
    request.onloadend = () =>
      request.status === 202 ? resolve(request.response.id) : reject(failure(request.status, request.response));
    request.send(form);
  });
}

export async function download(id, name) {
  const href = URL.createObjectURL(await (await ask(fileOf(id, name))).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
