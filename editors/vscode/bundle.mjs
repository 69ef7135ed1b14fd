// Puts the extension and its libraries into one file, with all their licences beside it.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node18",
  external: ["vscode"],
  metafile: true,
});

/**
 * @param {string} folder
 * @returns {string}
 */
function licenceIn(folder) {
  const name = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (name === undefined) throw new Error(`${folder} has no licence file`);
  return readFileSync(`${folder}/${name}`, "utf8");
}

const folders = Object.keys(metafile.inputs).flatMap((file) => file.match(/.*node_modules\/[^/]+/) ?? []);
const libraries = [...new Set(folders)].map((folder) => `${folder.split("/").at(-1)}\n\n${licenceIn(folder)}`);
writeFileSync("dist/LICENSES.txt", [licenceIn("../.."), ...libraries].join("\n\n----\n\n"));
