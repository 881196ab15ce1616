/** The source of each case as highlighted HTML, by its name. See scripts/site.mjs. */
declare module "#sources" {
  const sources: Record<string, string>;
  export default sources;
}
