// The token that this tab shows. It may come after "#token=", which browsers send to no server.

const given = new URLSearchParams(location.hash.slice(1)).get("token");
let token = given || "";

// Storage may be barred, as in some iframes; the token then lasts until the page is left.
/** @param {string} value */
export function setToken(value) {
  token = value;
  try {
    sessionStorage.setItem("token", value);
    history.replaceState(null, "", location.pathname + location.search);
  } catch (error) {
    console.info(`the token is not kept: ${error}`);
  }
}

export function getToken() {
  try {
    return token || sessionStorage.getItem("token") || "";
  } catch (_) {
    return "";
  }
}

if (given) setToken(given);
