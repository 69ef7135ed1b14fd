import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  // Functions handed to `page.evaluate` run in the browser.
  { files: ["browser/**"], languageOptions: { globals: globals.browser } },
];
