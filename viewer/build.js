// Bundles the viewer into the Python package, so that users need no Node. An argument names another target.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { build } from "esbuild";

const licence = readFileSync("node_modules/three/LICENSE", "utf8").replaceAll("\r\n", "\n");
// A test that has no Node tells a stale bundle by this.
const sources = ["package-lock.json", ...readdirSync("src").sort().map((name) => `src/${name}`)];
const text = sources.map((path) => readFileSync(path, "utf8").replaceAll("\r\n", "\n")).join("");
const digest = createHash("sha256").update(text).digest("hex");

await build({
  entryPoints: ["src/main.js"],
  outfile: process.argv[2] ?? "../portante/report/assets/viewer.js",
  bundle: true,
  minify: true,
  target: "es2022",
  legalComments: "none",
  banner: { js: `/* Built from viewer/ (${digest}) by "npm run build". It includes three.js:\n\n${licence}*/` },
});
