// Bundles the viewer into the Python package, so that users need no Node. An argument names another target.
import { readFileSync } from "node:fs";
import { build } from "esbuild";

const licence = readFileSync("node_modules/three/LICENSE", "utf8").replaceAll("\r\n", "\n");

await build({
  entryPoints: ["src/main.js"],
  outfile: process.argv[2] ?? "../portante/report/assets/viewer.js",
  bundle: true,
  minify: true,
  target: "es2022",
  legalComments: "none",
  banner: { js: `/* Built from viewer/ by "npm run build". It includes three.js:\n\n${licence}*/` },
});
