import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/", "**/dist/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: ["error", "smart"], "no-var": "error", "prefer-const": "error" },
  },
  // These files hold functions that run inside a page.
  { files: ["tests/browser/**", "src/cli/**", "playground/**"], languageOptions: { globals: globals.browser } },
];
