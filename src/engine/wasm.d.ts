/** The build substitutes the compiled core, in base 64. */
declare module "#wasm" {
  const base64: string;
  export default base64;
}
