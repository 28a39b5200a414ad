/** compiler.wasm, which the build writes here. */
export declare const base64: string;
