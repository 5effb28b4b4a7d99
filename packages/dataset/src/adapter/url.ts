/**
 * A URL that the `relset` command was given. For `SCHEME:...` it calls the function `fromUrl` that the module
 * `@relset/adapter-SCHEME/url` exports, which gives the adapter. A method throws if the URL lacks its form.
 */
export interface DatabaseUrl {
  /** The whole of a URL such as `SCHEME://HOST/DATABASE`. */
  address(): string;
  /** The absolute path of `SCHEME:PATH`, or undefined for `SCHEME::memory:`. It refuses any `?parameters`. */
  path(): string | undefined;
  /** The same as a `file:` URL, with its parameters. `SCHEME::memory:` gets the parameter `mode=memory`. */
  fileUrl(): URL;
}
